"""`demforge exhaust`."""

import argparse
import json
import tempfile

from ...core import read_stim_file
from ...core.files.output import write_file
from .._parsing import Commands, add_command, add_processes, path_text
from .._progress import Progress


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "exhaust",
        summary="Counts a decoder's failures among all errors of one weight.",
        example="demforge exhaust --in gross.stim --decoder symatch-relay --weight 4 --save_resume_filepath four.jsonl",
    )
    parser.add_argument(
        "--in", dest="source", required=True, type=path_text, metavar="FILE", help="a circuit or an error model"
    )
    parser.add_argument("--decoder", required=True, metavar="NAME", help="'demforge inspect' lists those that suit")
    parser.add_argument("--weight", required=True, type=int, metavar="W", help="the mechanisms in each error")
    add_processes(parser, default="auto")
    parser.add_argument(
        "--save_resume_filepath", type=path_text, metavar="FILE", help="keep progress here, and go on from it"
    )
    parser.add_argument(
        "--failures_out",
        type=path_text,
        metavar="FILE",
        help="list each failing error's mechanisms, as in 'D0 D1 ^ D4 L0'",
    )
    parser.add_argument(
        "--observable_sets",
        nargs="+",
        default=[],
        metavar="SET",
        help="also count failures within each, as in 0-5 6-11",
    )
    parser.add_argument("--left_by_bp", action="store_true", help="also count the errors that BP does not solve")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a sentence")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ...decoders.registry import decoder_name
    from ...dem_tools.model.error_model import as_error_model, target_texts
    from ...studies import exhaust

    source, decoder = read_stim_file(flags.source), decoder_name(flags.decoder)
    names = target_texts(as_error_model(source)) if flags.failures_out else []
    with tempfile.TemporaryFile() as listing, Progress() as progress:

        def note(members: tuple[int, ...]) -> None:
            listing.write(" ^ ".join(names[member] for member in members).encode() + b"\n")

        count = exhaust(
            source,
            decoder=decoder,
            weight=flags.weight,
            processes=flags.processes,
            resume_file=flags.save_resume_filepath,
            observable_sets=flags.observable_sets,
            on_failure=note if flags.failures_out else None,
            on_progress=lambda at: progress.show(
                f"{at.errors / at.total:.1%} of {at.total:,} errors, {at.failures:,} failures"
            ),
        )
        summary = {"errors": count.errors, "failures": count.failures, "weight": flags.weight, "decoder": decoder}
        sentence = "{failures:,} failures in {errors:,} errors of weight {weight}".format(**summary)
        if by_set := dict(zip(flags.observable_sets, count.failures_by_set, strict=True)):
            summary["failures_by_set"] = by_set
            sentence += "".join(f"; {each:,} in observables {name}" for name, each in by_set.items())
        if flags.left_by_bp:
            summary["left_by_bp"] = left = count.left_by_bp
            sentence += "; the resume file does not say how many BP left" if left is None else f"; BP left {left:,}"
        print(json.dumps(summary) if flags.json else sentence)
        if flags.failures_out:
            listing.seek(0)
            write_file(flags.failures_out, listing)
