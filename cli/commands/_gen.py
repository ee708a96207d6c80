"""`demforge gen`: a subcommand for each family of codes."""

import argparse
import sys

from ..circuits import plan_experiments, write_circuits
from ..circuits._families import FAMILIES
from ..core import InputError
from ..core._output import write_file
from ._parsing import Commands, add_command, path_text


def register(commands: Commands) -> None:
    gen = add_command(
        commands,
        "gen",
        summary="Writes memory circuits for a family of codes.",
        example="demforge gen bb --code gross --noise uniform --p 0.003 --out gross.stim",
    )
    families = gen.add_subparsers(dest="family", metavar="FAMILY", required=True)
    for name, family in FAMILIES.items():
        parser = add_command(families, name, summary=family.summary, example=f"demforge gen {name} {family.example}")
        for title, flags in (("code", family.flags), ("experiment", family.experiment_flags)):
            group = parser.add_argument_group(title)
            for flag in flags:
                group.add_argument(
                    f"--{flag.name}",
                    nargs="*" if flag.is_switch else "+",
                    action="extend",
                    required=flag.required,
                    metavar=flag.metavar,
                    help=flag.help,
                )
        output = parser.add_argument_group("output (default: standard output)").add_mutually_exclusive_group()
        output.add_argument("--out", type=path_text, metavar="FILE", help="write the one circuit here")
        output.add_argument(
            "--out_dir",
            type=path_text,
            metavar="DIR",
            help="write a circuit for every combination of the flags' values here, and print their paths",
        )
        parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    family = FAMILIES[flags.family]
    values = {}
    for flag in (*family.flags, *family.experiment_flags):
        if (given := getattr(flags, flag.name)) is not None:
            values[flag.name] = [given] if flag.is_phrase else given or ["on"]
    if flags.out_dir is not None:
        for path in write_circuits(plan_experiments(flags.family, **values), out_dir=flags.out_dir):
            print(path)
        return
    for name, given in values.items():
        if len(given) > 1:
            raise InputError(
                f"--{name}: got {len(given)} values; several need --out_dir DIR, and one with spaces needs quotes"
            )
    (experiment,) = plan_experiments(flags.family, **values)
    if flags.out is None:
        sys.stdout.write(experiment.text())
    else:
        write_file(flags.out, experiment.text())
