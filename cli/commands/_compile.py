"""`demforge compile`."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from ...core import InputError, read_stim_file
from .._parsing import Commands, add_command, path_text
from .._progress import stage

if TYPE_CHECKING:
    from ...dem_tools import CompiledModel


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "compile",
        summary="Compiles an error model into a folder that stock decoders can use.",
        example="demforge compile --in gross.stim --out_dir gross",
    )
    parser.add_argument(
        "--in",
        dest="source",
        required=True,
        nargs="+",
        action="extend",
        type=path_text,
        metavar="FILE",
        help="circuits or error models",
    )
    parser.add_argument(
        "--out_dir",
        required=True,
        type=path_text,
        metavar="DIR",
        help="the folder to write; several inputs each get a folder in it, named after the file",
    )
    parser.add_argument(
        "--target",
        choices=("matching", "hypergraph"),
        default="matching",
        help="graphs for matchers (the default), or the observables' basis for BP-type decoders",
    )
    parser.add_argument(
        "--check",
        nargs="?",
        const=5000,
        metavar="SHOTS",
        help="count the failures of stock PyMatching on the result, beside those of relay-correlated (5000 shots)",
    )
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    folders = _folders(flags.source, flags.out_dir)
    # All are compiled first, so that a bad input leaves nothing written.
    models = [_compiled(path, flags, is_one_of_several=len(folders) > 1) for path in flags.source]
    for folder, compiled in zip(folders, models, strict=True):
        compiled.write(folder)
        summary = ", ".join(f"{count} {name}" for name, count in compiled.report["model"].items())
        kinds = {graph["kind"] for graph in compiled.report["graphs"]}
        if distance := compiled.report["graphlike_distance"]:
            other = "differ" if "glued" in kinds else "be higher"
            summary += f", graphlike distance {distance} in the compiled graphs (the circuit's distance may {other})"
        print(f"wrote '{folder}': {summary}", file=sys.stderr)
        if sampled := compiled.report.get("sampled"):
            counts = ", ".join(f"{name} {count}" for name, count in sampled["failures"].items())
            print(f"'{folder}': failures in {sampled['shots']} shots: {counts}")
        elif kinds & {"symmetry", "subgraph", "glued"}:
            print("matching on symmetries can be far behind 'relay-correlated'; --check measures it", file=sys.stderr)


def _folders(paths: list[str], out_dir: str) -> list[str]:
    names = [path.stem if path.suffix.lower() in (".stim", ".dem") else path.name for path in map(Path, paths)]
    folders = [out_dir] if len(paths) == 1 else [str(Path(out_dir, name)) for name in names]
    inputs = {Path(path).resolve() for path in paths}
    for index, folder in enumerate(folders):
        if (first := folders.index(folder)) < index:
            raise InputError(f"--in: '{paths[first]}' and '{paths[index]}' would both go to '{folder}'; rename one")
        if inputs & {Path(folder, name).resolve() for name in ("circuit.stim", "model.dem")}:
            raise InputError(f"--out_dir: writing '{folder}' would replace the input; choose another folder")
    return folders


def _compiled(path: str, flags: argparse.Namespace, *, is_one_of_several: bool) -> "CompiledModel":
    from ...dem_tools import compile_model

    source, subject = read_stim_file(path), f"'{path}': " * is_one_of_several
    try:
        with warnings.catch_warnings(record=True) as caught, stage(f"compiling '{path}'"):
            compiled = compile_model(source, target=flags.target)
            if flags.check is not None:
                from ...studies import check_matching

                compiled = check_matching(compiled, source, shots=flags.check)
    except InputError as error:
        raise InputError(f"{subject}{error}") from None
    for warning in caught:
        warnings.warn(f"{subject}{warning.message}", warning.category, stacklevel=1)
    return compiled
