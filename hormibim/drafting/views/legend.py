"""How to read the labels and the symbols, on the first sheet."""

from __future__ import annotations

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.figures import Box, Circle, line, rectangle
from hormibim.drafting.paper.lettering import SMALL, wrapped
from hormibim.drafting.paper.tables import PADDING, Cell, table
from hormibim.drafting.paper.view import Panel, View
from hormibim.drafting.views.captions import titled
from hormibim.drafting.views.setting_out import tick_line

WIDTHS = (44.0, 104.0)


def legend(desk: Desk) -> list[Panel]:
    """Its samples have letters for figures, so that none can be taken for a bar of the building."""
    words = desk.words
    spread = words.spread(0.012, 0.2).replace("12", "d").replace("20", "s")
    stirrups = words.wording.stirrup_format.format(count="n", spaced=spread).strip()
    faces = ", ".join(words(f"on_{face}_face", steel="…") for face in ("near", "far"))
    levels = ", ".join(words(f"on_{face}_face", steel="…") for face in ("upper", "lower"))
    run = (line("bars", -14, 14), Circle("dimensions", 6, 0.8), tick_line(6 - 2j, 6, 6 + 4j))
    samples: dict[str, Cell] = {
        "bars": f"{words.mark('#')} n{spread} L=l",
        "stirrups": f"{words.mark('#')} {stirrups}",
        "both_faces": f"2×n{spread}, n+m{spread}",
        "one_face": f"{faces}\n{levels}",
        "varying": f"{words.marks([('#', 2), ('#', 1)])}: L=a…b\n{words('varying_key', number='#')}: L=a…b",
        "hooks": "2×h",
        "run": View(0, run),
        "hidden": View(0, (rectangle("hidden", Box(0, 28 + 3j)),)),
    }
    lines = [
        [sample, "\n".join(wrapped(words(f"legend_{key}", unit=words.length_unit), SMALL, WIDTHS[1] - 2 * PADDING))]
        for key, sample in samples.items()
    ]
    return titled(desk, table(lines, ("centre", "left"), WIDTHS, SMALL, headed=False), words("legend"))
