"""`demforge split` and `demforge merge`."""

import argparse

from ...core import InputError
from ...core.files.output import write_file
from ...core.files.stim_files import parse_stim_text
from ...core.files.text import read_text
from .._parsing import Commands, add_command, path_text
from .._streams import print_content


def register(commands: Commands) -> None:
    for name, summary, source, example in (
        (
            "split",
            "Splits the detectors of whole stabilizers into gauge detectors, as finely as the schedule allows.",
            "a circuit",
            "demforge split --in whole.stim --out split.stim",
        ),
        (
            "merge",
            "Merges tagged gauge detectors into those of whole stabilizers, and combines parallel edges.",
            "a circuit or an error model",
            "demforge merge --in split.dem --out whole.dem",
        ),
    ):
        parser = add_command(commands, name, summary=summary, example=example)
        parser.add_argument("--in", dest="source", required=True, type=path_text, metavar="FILE", help=source)
        parser.add_argument("--out", type=path_text, metavar="FILE", help="default: standard output")
        parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    import stim

    from ...core.circuit_text import exact_text
    from ...dem_tools import merge_detectors, split_detectors

    text = read_text(flags.source)
    source = parse_stim_text(text, flags.source)
    if flags.out and flags.out.lower().endswith(".dem") and isinstance(source, stim.Circuit):
        raise InputError("--out: the input is a circuit, so the output is one too; 'stim analyze_errors' gives its DEM")
    is_merging_dem = flags.command == "merge" and not isinstance(source, stim.Circuit)
    if flags.out and flags.out.lower().endswith(".stim") and is_merging_dem:
        raise InputError("--out: the input is an error model, so the output is one too; name it *.dem")
    result = (split_detectors if flags.command == "split" else merge_detectors)(source)
    if result != source:  # Otherwise even the comments stay.
        text = exact_text(result) if isinstance(result, stim.Circuit) else f"{result}\n"
    if flags.out:
        write_file(flags.out, text)
    else:
        print_content(text)
