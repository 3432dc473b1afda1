"""Remakes the gallery from the samples: python -m drawings. It needs pdftoppm, from Poppler."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from hormibim.drafting.output.pens import PENS

GALLERY = Path(__file__).parent
ROOT = GALLERY.parent
DPI = 100  # the smallest lettering is still legible
TINTS = 8  # of each ink

# Each folder, its command, and the words in the titles of the sheets that it keeps. With none, it keeps them all.
SETS = {
    "building": (
        ["design", "samples/building.ifc"],
        ("Índice", "Plantas", "Pilares", "vigas (1", "vigas (2", "losas", "Escaleras", "Planilla"),
    ),
    "hall": (["design", "samples/hall.ifc", "--code", "cirsoc-201-2005"], ("Ménsulas",)),
    "beam": (["calc", "samples/members/c1-doubly-reinforced-beam.toml"], ()),
    "column": (["calc", "samples/members/e4-slender-round-column.toml"], ()),
}


def remake(name: str, command: list[str], titles: tuple[str, ...], scratch: Path) -> None:
    run = subprocess.run([sys.executable, "-m", "hormibim", *command, "--out", scratch], cwd=ROOT, capture_output=True)
    drawn, folder = scratch / "drawings", GALLERY / name
    if not drawn.is_dir():
        sys.exit(f"hormibim {' '.join(command)} wrote no sheets: {run.stderr.decode()}")
    index = json.loads((drawn / "index.json").read_bytes())
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for page, sheet in enumerate(index["sheets"], 1):
        if not titles or any(words in sheet["title"] for words in titles):
            shutil.copy(drawn / sheet["file"], folder)
            picture(drawn / index["pdf"], page, folder / f"{sheet['number']}.png")
            print(f"{name}/{sheet['number']}  {sheet['title']}")


def palette() -> Image.Image:
    """Tints of the sheets' own inks, which keeps the files small and the colours true."""
    inks = sorted({pen.ink for layer, pen in PENS.items() if layer != "hatch"})  # its tints would pass for the paper
    tints = [round(255 * (1 - (1 - part) * step / TINTS)) for ink in inks for step in range(TINTS + 1) for part in ink]
    image = Image.new("P", (1, 1))
    image.putpalette(tints)
    return image


def picture(pdf: Path, page: int, path: Path) -> None:
    stem = pdf.with_name("page")
    options = ["-r", str(DPI), "-f", str(page), "-l", str(page), "-singlefile", "-thinlinemode", "shape"]
    subprocess.run(["pdftoppm", *options, pdf, stem], check=True)
    with Image.open(stem.with_suffix(".ppm")) as image:
        image.quantize(palette=palette(), dither=Image.Dither.NONE).save(path, optimize=True)


if __name__ == "__main__":
    if not shutil.which("pdftoppm"):
        sys.exit("pdftoppm is missing. Install Poppler (on Debian, poppler-utils).")
    for name, (command, titles) in SETS.items():
        with tempfile.TemporaryDirectory() as scratch:
            remake(name, command, titles, Path(scratch) / "out")
