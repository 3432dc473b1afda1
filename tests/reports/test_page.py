import io
import shutil

import pypdf
import pytest
from playwright.sync_api import sync_playwright

from hormibim.reports.page import Annexes, Exhibits, write_report
from tests.ifc.caged import AWKWARD_NAME
from tests.tools import need

NAME = AWKWARD_NAME.rstrip("\x07")
ON_SCREEN = """index => {
  const [low, high] = boxOf(elements[index]);
  const at = new THREE.Vector3(...low).add(new THREE.Vector3(...high)).divideScalar(2).project(viewer.camera);
  return { x: (at.x + 1) / 2 * viewer.canvas.clientWidth, y: (1 - at.y) / 2 * viewer.canvas.clientHeight };
}"""


@pytest.fixture(scope="module")
def opened(takeoff, tmp_path_factory):
    chromium = need(shutil.which("chromium"), "chromium")
    path = tmp_path_factory.mktemp("page") / "report.html"
    write_report(Exhibits.of(takeoff), Annexes(), path)
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"]).new_page()
        faults = []
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on(
            "request", lambda request: request.url.startswith((path.as_uri(), "data:")) or faults.append(request.url)
        )
        for event in ("pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        page.goto(path.as_uri())
        yield page, faults


@pytest.fixture
def page(opened):
    """No test may leave an error in the console, or ask the network for anything."""
    page, faults = opened
    yield page
    assert faults == []


def test_the_verdict_comes_first_and_markup_in_a_name_stays_text(page):
    assert "no cumplen: 1. Sin armar: 1" in page.locator("main > :first-child").inner_text()
    assert page.locator("#attention a").first.inner_text() == NAME
    assert "sustituida por Código Estructural" in page.locator(".warning").inner_text()
    assert page.locator("img").count() == 0


def test_a_click_in_the_view_shows_that_elements_checks(page, takeoff):
    for index, figures in ((1, "45 kN / 100 kN"), (0, "120 kN / 100 kN")):
        page.locator("#view canvas").click(position=page.evaluate(ON_SCREEN, index))
        assert page.locator("#panel article").get_attribute("data-guid") == takeoff.entries[index].guid
        assert figures in page.locator("#panel .check").inner_text()
    assert NAME in page.locator("#panel h3").inner_text()
    page.locator("#panel .check summary").click()
    assert all(text in page.locator("#panel .check").inner_text() for text in ("Vcu + Vsu", "EHE-08 44.2.3.2.2"))
    assert page.locator("#panel .diagram").count() == 1
    assert page.locator("#panel .section figcaption").inner_text().endswith("300 × 500 mm · 2Ø16 + 2Ø12 + 2Ø10")


def test_the_layers_and_filters_change_what_is_drawn(page):
    pictures = {page.evaluate("viewer.picture()")}
    for layer in ("bars", "structure"):
        page.check(f"[name={layer}]")
        pictures.add(page.evaluate("viewer.picture()"))
    page.select_option("[name=kind]", "column")
    page.select_option("[name=storey]", label="Planta 1")
    assert len(pictures) == 3 and page.evaluate("visibleElements().map(each => each.name)") == ["P-1", "P-2"]


def test_it_prints_with_its_working(page):
    text = " ".join(sheet.extract_text() for sheet in pypdf.PdfReader(io.BytesIO(page.pdf())).pages)
    assert all(words in text for words in ("Memoria de cálculo", "Desarrollo de las comprobaciones", "Vcu + Vsu"))
