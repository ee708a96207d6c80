"""`demforge gen`: a subcommand for each family of codes."""

import argparse
import contextlib
import os
import sys

from ...circuits import GateOrder, MemoryExperiment, plan_experiments, write_circuits
from ...circuits.catalog import FAMILIES, flag_values
from ...core import InputError
from ...core.files.output import write_file
from .._catalog_flags import add_flag
from .._parsing import Commands, add_command, path_text
from .._progress import stage
from .._streams import print_content, print_path


def register(commands: Commands) -> None:
    gen = add_command(
        commands,
        "gen",
        summary="Writes circuits for a family of codes: memories, logical measurements and gates.",
        example="demforge gen bb --code gross --noise uniform --p 0.003 --out gross.stim",
    )
    families = gen.add_subparsers(dest="family", metavar="FAMILY", required=True)
    for name, family in FAMILIES.items():
        parser = add_command(families, name, summary=family.summary, example=f"demforge gen {name} {family.example}")
        plain = tuple(flag for flag in family.experiment_flags if flag not in family.operation_flags)
        for title, flags in (
            ("code", family.flags),
            ("experiment", plain),
            ("logical operations", family.operation_flags),
        ):
            group = parser.add_argument_group(title)
            for flag in flags:
                add_flag(group, flag)
        output = parser.add_argument_group("output (default: standard output)").add_mutually_exclusive_group()
        output.add_argument("--out", type=path_text, metavar="FILE", help="write the one circuit here")
        output.add_argument(
            "--out_dir",
            type=path_text,
            metavar="DIR",
            help="write a circuit for every combination of the flags' values here, and print their paths",
        )
        parser.add_argument("--gate_order_out", type=path_text, metavar="FILE", help="save the gate order here too")
        parser.add_argument(
            "--quiet", action="store_true", help="show no progress, and skip the report of depth and distance"
        )
        parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    family = FAMILIES[flags.family]
    values = {}
    for flag in (*family.flags, *family.experiment_flags):
        if (given := getattr(flags, flag.name)) is not None:
            values[flag.name] = [given] if flag.is_phrase else given or ["on"]
    for flag in (*family.flags, *family.experiment_flags) if flags.out_dir is None else ():
        if flag.name in values and (count := len(flag_values(flag, values[flag.name]))) > 1:
            raise InputError(
                f"--{flag.name}: got {count} values; several need --out_dir DIR, and one with spaces needs quotes"
            )
    shown = contextlib.nullcontext if flags.quiet else stage
    with shown("searching and writing"):
        experiments = plan_experiments(flags.family, **values)
        order = _one_order(experiments, flags) if flags.gate_order_out else None
        paths = [] if flags.out_dir is None else write_circuits(experiments, out_dir=flags.out_dir)
        text = experiments[0].text() if flags.out_dir is None else ""
    for path in paths:
        print_path(path)
    if flags.out is not None:
        write_file(flags.out, text)
    elif flags.out_dir is None:
        print_content(text)
    if order is not None:
        write_file(flags.gate_order_out, order.text())
    if not flags.quiet and ("measure" in values or any(each._ordering for each in experiments)):
        from ...studies.distances import survey

        sys.stdout.flush()
        lines = survey(experiments)
        while True:
            with stage("looking at the distance (--quiet skips this)"):
                if (line := next(lines, None)) is None:
                    return
            print(line, file=sys.stderr)


def _one_order(experiments: list[MemoryExperiment], flags: argparse.Namespace) -> GateOrder:
    if flags.out and os.path.realpath(flags.out) == os.path.realpath(flags.gate_order_out):
        raise InputError("--gate_order_out: it would replace the circuit; name another file")
    orders = {order for each in experiments if (order := each.order)}
    if len(orders) != 1:
        cause = (
            f"the circuits have {len(orders)} orders"
            if orders
            else "these circuits have no gates, or no round of them with one ancilla for each check"
        )
        raise InputError(f"--gate_order_out: a file holds one order, and {cause}")
    return orders.pop()
