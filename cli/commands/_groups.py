"""`demforge groups`."""

import argparse
import dataclasses
import json

from ...circuits.subsystem import hyperbolic_groups
from .._parsing import Commands, add_command


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "groups",
        summary="Lists the tilings that 'gen subsystem-hyperbolic' knows by --order and --faces, with their codes.",
        example="demforge groups --json",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    groups = hyperbolic_groups()
    if flags.json:
        entries = [dataclasses.asdict(group) | {"codes": [code._asdict() for code in group.codes]} for group in groups]
        print(json.dumps(entries, indent=2))
        return
    rows = [["faces", "order", *(f"refine {code.refine}" for code in groups[0].codes), "schedulable", "relators"]]
    for group in groups:
        codes = [f"[[{code.n},{code.k},{code.d}]]" for code in group.codes]
        schedulable = "yes" if group.schedulable else "no"
        rows.append([str(group.faces), str(group.order), *codes, schedulable, " ".join(group.relators)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
