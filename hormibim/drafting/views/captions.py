"""Titles, and the panels in which a titled view goes to the sheets."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from hormibim.drafting.desk import Desk, guids_of
from hormibim.drafting.notation import naturally
from hormibim.drafting.paper.figures import Figure, Text, line
from hormibim.drafting.paper.lettering import HEADING, LINE_PITCH, NORMAL, SMALL, plain, shortened, wrapped
from hormibim.drafting.paper.match_lines import broken
from hormibim.drafting.paper.page import GUTTER
from hormibim.drafting.paper.sheet import frame_box
from hormibim.drafting.paper.view import Panel, View, row, rows, stack, stacks
from hormibim.structure.parts import Body

NARROWEST = 70.0  # mm that a caption may take over a narrower view
WASTEFUL = 1.35  # times the paper of the best arrangement
LEAST_PART = 110.0  # mm; in less room a broken view would be all margins
TITLE_GAP = 3.0


def caption(title: str, scale: int, notes: Sequence[str], width: float, height: float = HEADING) -> View:
    heading = Text(shortened(title, height, max(width, NARROWEST) + 20), 0, height)
    figures: list[Figure] = [heading, line("seen", -1.6j, heading.width - 1.6j)]
    if scale:
        figures.append(Text(f"1:{scale}", heading.width + 2.5, SMALL))
    lines = [string for note in notes for string in wrapped(note, NORMAL, max(width, NARROWEST))]
    figures += [Text(string, -2j - 1j * LINE_PITCH * NORMAL * number) for number, string in enumerate(lines, 1)]
    return View(0, tuple(figures))


def subtitled(view: View, title: str, scaled: bool = True, top: float = -math.inf) -> Panel:
    """A small view under its own small title, as one. Views given the same `top` line up in a row."""
    heading = caption(title, view.scale * scaled, (), view.box.width, NORMAL)
    return stack([Panel.of(heading), Panel.of(view)], TITLE_GAP + max(top - view.box.high.imag, 0)).merged()


def titled(
    desk: Desk, view: View, title: str, notes: Sequence[str] = (), bodies: Sequence[Body] = (), height: float = HEADING
) -> list[Panel]:
    """The view under its title; one that is too large for a sheet comes in parts."""
    width = min(view.box.width, desk.room.real / 2)
    head = caption(title, view.scale, notes, width).box.height + TITLE_GAP
    if notes and head > desk.room.imag / 4:
        return [*_long_notes(desk, title, notes), *titled(desk, view, title, (), bodies)]
    rooms = (
        room - 1j * head
        for room in (desk.room, desk.other_room * view.is_dimensioned)
        if min(room.real, room.imag - head) > LEAST_PART
    )
    room = min(
        rooms,
        key=lambda room: math.ceil(view.box.width / room.real) * math.ceil(view.box.height / room.imag),
        default=desk.room,
    )
    parts = broken(view, room.real, room.imag, lambda part: desk.words("match_line", part=part))
    panels = []
    for number, part in enumerate(parts, 1):
        name = title if len(parts) == 1 else f"{title} ({number}/{len(parts)})"
        panel = stack([Panel.of(caption(name, view.scale, notes, width, height)), Panel.of(part)], TITLE_GAP)
        panels.append(replace(panel.merged(), elements=guids_of(bodies), datum=panel.views[1].shift))
    return panels


def _long_notes(desk: Desk, title: str, notes: Sequence[str]) -> list[Panel]:
    width = desk.room.real - 30
    lines = [string for note in notes for string in wrapped(note, NORMAL, width)]
    most = int((desk.room.imag - 15) / (LINE_PITCH * NORMAL))
    return [Panel.of(caption(title, 0, lines[first : first + most], width)) for first in range(0, len(lines), most)]


def with_details(desk: Desk, panels: list[Panel], details: Sequence[Panel], title: str) -> list[Panel]:
    """Small views of one scale go beside the last panel, or under it, or else in panels of their own."""
    if not details:
        return panels
    *before, last = panels
    options = [row([last, row(stacks(details, last.box.height * more))]) for more in (1, 1.2, 1.4)]
    options += [stack([last, stack(rows(details, last.box.width * more))]) for more in (1, 1.15, 1.4)]
    options = sorted(
        (replace(panel, tail=len(details), ruled=True) for panel in options), key=lambda panel: _taken(desk, panel)
    )
    if fitting := [panel for panel in options if desk.fits(panel)]:
        thrifty = (panel for panel in options if _taken(desk, panel) <= WASTEFUL * _taken(desk, fitting[0]))
        return [*before, replace(fitting[0], others=tuple(thrifty))]
    heading = Panel.of(caption(title, 0, (), 0))
    blocks = stacks(rows(details, desk.room.real), desk.room.imag - heading.box.height - TITLE_GAP)
    return [*panels, *(replace(stack([heading, b], TITLE_GAP).merged(), elements=last.elements) for b in blocks)]


def _taken(desk: Desk, panel: Panel) -> float:
    """The paper that it costs, counting what is left over at the end of a row of such panels."""
    width = frame_box(desk.settings.paper).width
    return (panel.box.width + 2 * width / max(width // (panel.box.width + GUTTER), 1)) * panel.box.height


def like_notes(desk: Desk, bodies: Sequence[Body], *facts: str) -> list[str]:
    """The facts and the list of like members in one line, and a warning where some of them do not pass."""
    notes = list(facts)
    if len(bodies) > 1:
        notes.append(desk.words("alike", count=len(bodies), names=names_of(bodies)))
    return [*[". ".join(notes)] * bool(notes), *unsound_notes(desk, bodies)]


def unsound_notes(desk: Desk, bodies: Sequence[Body]) -> list[str]:
    unsound = [body for body in bodies if not desk.is_sound(body)]
    return [desk.words("unsound", names=names_of(unsound))] if unsound else []


def names_of(bodies: Sequence[Body]) -> str:
    return ", ".join(sorted((plain(body.name) for body in bodies), key=naturally))
