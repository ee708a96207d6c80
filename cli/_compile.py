"""`demforge compile`."""

import argparse
import sys
from pathlib import Path

from ..core import InputError, read_stim_file
from ._parsing import Commands, add_command, path_text


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "compile",
        summary="Compiles an error model into a folder that stock decoders can use.",
        example="demforge compile --in gross.stim --out_dir gross",
    )
    parser.add_argument(
        "--in", dest="source", required=True, type=path_text, metavar="FILE", help="a circuit or an error model"
    )
    parser.add_argument("--out_dir", required=True, type=path_text, metavar="DIR", help="the folder to write")
    parser.add_argument(
        "--target",
        choices=("matching", "hypergraph"),
        default="matching",
        help="graphs for matchers (the default), or the observables' basis for BP-type decoders",
    )
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ..dem_tools import compile_model

    source = read_stim_file(flags.source)
    if Path(flags.source).resolve() in [Path(flags.out_dir, name).resolve() for name in ("circuit.stim", "model.dem")]:
        raise InputError(f"--out_dir: writing '{flags.out_dir}' would replace the input; choose another folder")
    compiled = compile_model(source, target=flags.target)
    compiled.write(flags.out_dir)
    summary = ", ".join(f"{count} {name}" for name, count in compiled.report["model"].items())
    if distance := compiled.report["graphlike_distance"]:
        summary += f", graphlike distance {distance}"
    print(f"wrote '{flags.out_dir}': {summary}", file=sys.stderr)
