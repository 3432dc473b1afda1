"""The commands and their options."""

from __future__ import annotations

from argparse import Action, ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from pathlib import Path

EXITS = """exit codes:
  0  every concrete element was designed and passes
  1  the outputs are written, and some element fails or was skipped
  2  the input was refused; nothing was written or changed
  3  a fault of HormiBIM's own; nothing was written or changed"""
CODES = "ehe-08 (the default), ce-2021, cirsoc-201-2025, cirsoc-201-2005 or cirsoc-201-1982"


def parser() -> ArgumentParser:
    root = ArgumentParser(
        prog="hormibim",
        description="Reinforcement for concrete buildings: IFC in; bars, sheets, schedule and report out.",
        epilog=EXITS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    root.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND", title="commands")

    def command(name: str, does: str, subject: str, metavar: str) -> ArgumentParser:
        made = commands.add_parser(name, help=does, description=f"{does[0].upper()}{does[1:]}.")
        made.add_argument(subject, type=Path, metavar=metavar)
        return made

    design = command("design", "design a model, and write its bars, sheets, schedule and report", "model", "MODEL.ifc")
    inspect = command("inspect", "show what was understood, assumed and left out", "model", "MODEL.ifc")
    init = command("init", "write a commented MODEL.toml for this model", "model", "MODEL.ifc")
    calc = command("calc", "design one member from typed data", "member", "MEMBER.toml")
    batch = command("batch", "design every model under a folder", "folder", "FOLDER")
    for each in (design, batch):
        each.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for the outputs")
        each.add_argument("--quiet", "-q", action="store_true", help="show no progress")
    for each in (design, inspect, init, batch):
        each.add_argument("--code", help=CODES)
    for each in (design, inspect):
        each.add_argument("--config", type=Path, metavar="FILE.toml", help="settings; MODEL.toml is used if it exists")
    init.add_argument("--force", action="store_true", help="replace a MODEL.toml that exists")
    calc.add_argument("--json", action="store_true", help="print JSON")
    calc.add_argument("--out", type=Path, metavar="DIR", help="also write its sheet, IFC and report there")
    batch.add_argument("--config", type=Path, metavar="FILE.toml", help="settings for the models that have none")
    batch.add_argument("--jobs", type=_whole, metavar="N", help="models at a time (default: one a core)")
    batch.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster of this scheduler")
    batch.add_argument("--timeout", type=_positive, default=1800, metavar="SECONDS", help="for a model (default: 1800)")
    batch.add_argument("--memory", type=_positive, default=8, metavar="GB", help="for a model (default: 8)")
    batch.add_argument("--force", action="store_true", help="also design the models that have not changed")
    blender = commands.add_parser(
        "blender", help="write the Blender extension", description="Write the Blender extension."
    )
    blender.add_argument("--out", type=Path, default=Path("hormibim-blender.zip"), metavar="FILE.zip")
    return root


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *unused: object, **unnamed: object) -> None:
        from importlib.metadata import distributions

        print("hormibim", next((found.version for found in distributions(name="hormibim")), "(not installed)"))
        parser.exit()


def _positive(typed: str) -> float:
    try:
        if 0 < float(typed) < float("inf"):
            return float(typed)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{typed} is not a number above 0")


def _whole(typed: str) -> int:
    if not typed.isdecimal() or int(typed) < 1:
        raise ArgumentTypeError(f"{typed} is not a whole number above 0")
    return int(typed)
