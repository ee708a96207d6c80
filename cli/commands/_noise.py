"""`demforge noise`."""

import argparse
from pathlib import Path

from ...circuits.catalog import ADDING_FLAGS, plan_noisy_copies
from ...core import InputError
from ...core.files.output import write_file, write_files
from ...core.files.text import read_text
from .._catalog_flags import add_flag
from .._parsing import Commands, add_command, path_text
from .._streams import print_content, print_path


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "noise",
        summary="Puts a circuit-level noise model on any Stim circuit, by its TICKs.",
        example="demforge noise --in clean.stim --out noisy.stim --noise si1000 --p 0.001",
    )
    parser.add_argument("--in", dest="source", required=True, type=path_text, metavar="FILE", help="a circuit")
    for flag in ADDING_FLAGS:
        if flag.name in ("existing", "ideal_ends"):
            parser.add_argument(f"--{flag.name}", metavar=flag.metavar, help=flag.help)
        else:
            add_flag(parser, flag)
    output = parser.add_argument_group("output (default: standard output)").add_mutually_exclusive_group()
    output.add_argument("--out", type=path_text, metavar="FILE", help="write the one circuit here")
    output.add_argument(
        "--out_dir",
        type=path_text,
        metavar="DIR",
        help="write a circuit for every combination of the rates here, and print their paths",
    )
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    given = {flag.name: value or ["on"] for flag in ADDING_FLAGS if (value := getattr(flags, flag.name)) is not None}
    source = read_text(flags.source)
    copies = plan_noisy_copies(flags.source, lambda: source, given)
    if flags.out_dir is not None:
        write_files((Path(flags.out_dir, name), text()) for name, text in copies)
        for name, _ in copies:
            print_path(Path(flags.out_dir, name))
    elif len(copies) > 1:
        raise InputError(f"the flags give {len(copies)} circuits; several need --out_dir DIR")
    elif flags.out is None:
        print_content(copies[0][1]())
    else:
        write_file(flags.out, copies[0][1]())
