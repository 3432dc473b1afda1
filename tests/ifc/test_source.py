import random
import re
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from pytest import approx

from hormibim.ifc import source_bytes
from hormibim.ifc.read import read_building
from hormibim.model.errors import InputError
from hormibim.model.solids import volume
from samples.modeller import Modeller
from tests.structure.models import portal

NAME = "Viga ñandú"


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    """A portal, with an accented name written raw."""
    path = portal(Modeller(length_unit="mm")).save(tmp_path_factory.mktemp("source") / "portal.ifc")
    return path.read_text().replace("'B'", f"'{NAME}'")


def read(tmp_path, content, name="modelo nº 1.IFC"):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_building(path)


def is_the_portal(building):
    assert [element.name for element in building.elements] == ["C1", "C2", NAME]
    assert [volume(element.triangles) for element in building.elements] == approx([0.27, 0.27, 0.9])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_reads_the_same(tmp_path, text, encoding, line_end):
    is_the_portal(read(tmp_path, text.replace("\n", line_end).encode(encoding)))


@pytest.mark.parametrize(("name", "encoding"), [("コンクリート梁", "cp932"), ("Балка перекрытия", "cp1251")])
def test_other_scripts_are_read_from_their_code_page(tmp_path, text, name, encoding):
    assert read(tmp_path, text.replace(NAME, name).encode(encoding)).elements[2].name == name


def test_a_zipped_model_is_read(tmp_path, text):
    with zipfile.ZipFile(tmp_path / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/Model.IFC", text)
        archive.writestr("folder/._Model.IFC", "what macOS adds")
    is_the_portal(read_building(tmp_path / "model.ifczip"))


def test_a_zip_that_unpacks_past_the_limit_is_refused_unopened(tmp_path, text, monkeypatch):
    monkeypatch.setattr(source_bytes, "MOST_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.ifc", text + " " * 2**21)
    with pytest.raises(InputError, match="the limit is 1 MB"):
        read_building(tmp_path / "model.ifczip")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "large.ifc").open("wb") as stream:
        stream.truncate(501 * 2**20)
    with pytest.raises(InputError, match="501 MB of IFC, and the limit is 500 MB"):
        read_building(tmp_path / "large.ifc")


def test_too_many_elements_are_refused(tmp_path, text, monkeypatch):
    monkeypatch.setattr("hormibim.ifc.read.MOST_ELEMENTS", 2)
    with pytest.raises(InputError, match="3 building elements, and the limit is 2"):
        read(tmp_path, text)


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_zip_is_refused_or_gives_the_whole_model(tmp_path, text, method):
    with zipfile.ZipFile(tmp_path / "whole.ifczip", "w", method) as archive:
        archive.writestr("model.ifc", text)
    whole, rng = (tmp_path / "whole.ifczip").read_bytes(), random.Random(method)
    for _ in range(60):
        at = rng.choice([rng.randrange(60), rng.randrange(len(whole)), len(whole) - rng.randrange(2, 80)])
        with suppress(InputError):
            is_the_portal(read(tmp_path, whole[:at] + rng.randbytes(2) + whole[at + 2 :]))


@pytest.mark.parametrize(
    "slip",
    [
        pytest.param(lambda text: text.replace("FILE_NAME(''", r"FILE_NAME('C:\Users\X2\obra\'"), id="raw path"),
        pytest.param(lambda text: re.sub(r"(\d)\.(?=[,)])", r"\1", text), id="integers for reals"),
        pytest.param(lambda text: text.replace("Viga ña", "Viga ñ\r\na"), id="a wrapped string"),
        pytest.param(lambda text: text.encode().replace("ú".encode(), b"\xfa"), id="two encodings"),
        pytest.param(lambda text: "\ufeff\ufeff" + text + "\0" * 20_000, id="marks and padding"),
        pytest.param(lambda text: re.sub(r"(#5=.*\n)", r"\1\1", text), id="an entity written twice"),
    ],
)
def test_a_slip_with_one_meaning_gives_the_clean_model(tmp_path, text, slip):
    assert slip(text) not in (text, text.encode())
    is_the_portal(read(tmp_path, slip(text)))


def test_another_edition_of_the_schema_is_read(tmp_path, text):
    is_the_portal(read(tmp_path, text.replace("'IFC4'", "'IFC4X3'")))


def test_a_star_for_an_unset_value_is_read_as_unset(tmp_path, text):
    is_the_portal(read(tmp_path, text.replace("'C1',$,$", "'C1',*,*")))


def test_a_model_with_no_units_is_read_by_its_size_and_says_so(tmp_path, text):
    building = read(tmp_path, re.sub(r"(IFCPROJECT\(.*),#\d+\);", r"\1,$);", text))
    is_the_portal(building)
    assert [note.key for note in building.assumptions] == ["reading.no_unit"]


def test_a_repeated_globalid_keeps_both_elements(tmp_path, text):
    first, second = re.findall(r"IFCCOLUMN\('([^']+)'", text)
    building = read(tmp_path, text.replace(second, first))
    is_the_portal(building)
    assert len({element.guid for element in building.elements}) == 3


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: "", "is empty"),
        (lambda text: "%PDF-1.7", "not an IFC file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace("'IFC4'", "'IFC2X_FINAL'"), "IFC2X_FINAL"),
        (lambda text: re.sub(r"#\d+=IFCEXTRUDEDAREASOLID.*\n", "", text, count=1), "does not hold"),
        (lambda text: text.replace(".MILLI.", "$"), "length unit"),
        (lambda text: b"PK\x03\x04" + text.encode(), "cannot be unzipped"),
        (lambda text: "<!DOCTYPE html><title>model.ifc</title>", "a web page"),
        (lambda text: '<?xml version="1.0"?><ifcXML/>', "is ifcXML"),
        (lambda text: re.sub(r"('C1',\$,\$),#\d+", r"\1,#1", text), "is not an IfcObjectPlacement"),
        (lambda text: re.sub(r"(IFCRELCONTAINED.*),#\d+", r"\1,#1", text), "the RelatingStructure of"),
        (lambda text: text + text, "several models"),
        (lambda text: text.replace("DATA;", "DATA;#1=IFCDIRECTION((1.,0.));"), "#1 stands for two different entities"),
        (lambda text: text.replace("(6000.,", "(6000,5,"), r"decimal commas in #\d+"),
        (lambda text: text.replace("DATA;", "DATA;#900=IFCPROPERTYSINGLEVALUE('',$,IFCREAL(2,5),$);"), "in #900,"),
        (lambda text: text.replace("(6000.,", "(-1.#IND,"), r"#IND in #\d+"),
        (lambda text: text.replace("'C1'", "'Pilar d'angle'"), r"line \d+ has a lone apostrophe"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, damage, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, damage(text))


def test_an_exporters_wrong_enumeration_does_not_refuse_the_model(tmp_path, text):
    is_the_portal(read(tmp_path, text.replace(".ELEMENT.", ".WHOLE.")))


@pytest.mark.parametrize("seed", range(3))
def test_the_same_solids_come_from_every_schema_and_unit(tmp_path, seed):
    choice = random.Random(seed).choice
    schema, unit = ["IFC2X3", "IFC4", "IFC4X3"][seed], choice(["mm", "cm", "ft"])
    far = np.array([440_000.0, 4_470_000.0, 650.0])
    model = portal(Modeller(schema=schema, length_unit=unit, solids=choice(["meshes", "extrusions"]), origin=far))
    beam = read_building(model.save(tmp_path / "portal.ifc")).elements[2].triangles - far
    assert np.r_[beam.min(axis=(0, 1)), beam.max(axis=(0, 1))] == approx([0, -0.15, 2.5, 6, 0.15, 3], abs=1e-6)
