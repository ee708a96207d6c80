"""`demforge estimate`."""

import argparse
import json
import textwrap
from typing import TYPE_CHECKING

from .._parsing import Commands, add_command, path_text
from .._progress import Progress

if TYPE_CHECKING:
    from ...studies import Estimate


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "estimate",
        summary="Estimates a failure rate that is too low to sample, with a 95% interval.",
        example="demforge estimate --in bb72.stim --decoder relay-osd --seconds 120",
    )
    parser.add_argument(
        "--in", dest="source", required=True, type=path_text, metavar="FILE", help="a circuit or an error model"
    )
    parser.add_argument("--decoder", required=True, metavar="NAME", help="'demforge inspect' lists those that suit")
    parser.add_argument("--seconds", type=float, metavar="S", help="on one core, after compiling (default: 60)")
    parser.add_argument("--decodes", type=float, metavar="N", help="a budget that gives the same answer on any machine")
    parser.add_argument(
        "--precision", type=float, default=0.05, metavar="SHARE", help="stop at this half-width (default: 0.05)"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument("--curve", action="store_true", help="also print the rate at other scales of the noise")
    parser.add_argument("--json", action="store_true", help="print JSON, with the spectrum and the curve")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ...studies import estimate

    with Progress() as progress:
        found = estimate(
            flags.source,
            decoder=flags.decoder,
            seconds=flags.seconds,
            decodes=flags.decodes,
            precision=flags.precision,
            seed=flags.seed,
            on_progress=lambda share: progress.show(f"{share:.0%} of the budget is spent"),
        )
    print(json.dumps(found.to_dict(), indent=2) if flags.json else _sentences(found, with_curve=flags.curve))


def _sentences(found: "Estimate", *, with_curve: bool) -> str:
    if found.rate is None:
        return str(found)
    lines = [str(found)]
    if failed := [check.name for check in found.checks if not check.passed]:
        lines.append(f"warning: these checks failed, and the interval allows for that: {', '.join(failed)}")
    listed = [each.weight for each in found.spectrum if each.is_enumerated]
    failing = [each for each in found.spectrum if each.failures]
    lines.append(f"enumerated: all sets of {', '.join(map(str, listed))} faults")
    if failing:
        count = sum(each.failures for each in failing)
        lines.append(f"seen: {count:,} failures with {failing[0].weight} to {failing[-1].weight} faults")
    lines.append(
        f"bounded: from {found.at_least:.3g} to {found.at_most:.3g} by decoded sets alone, with 95% confidence"
    )
    if not set(range(found.onset or 0)) <= set(listed):
        lines.append(f"assumed: no set of fewer than {found.onset} faults fails")
    lines += [f"by {each.method}: {each}" for each in found.methods if each.method != "enumeration"]
    lines += [f"check of {each.name}, {'passed' if each.passed else 'FAILED'}: {each.text}" for each in found.checks]
    if found.distance:
        lower, upper = found.distance
        least = "" if found.is_count_exact else "at least "
        logicals = (
            f", with {least}{found.lightest_logicals:,} lightest logical errors" if found.lightest_logicals else ""
        )
        lines.append(f"distance: {'' if lower == upper else 'at least '}{lower}{logicals}")
    lines += [f"note: {note}" for note in found.notes]
    lines = [part for line in lines for part in textwrap.wrap(line, 120, subsequent_indent="  ")]
    lines.append(f"the lightest failure that was found has {len(found.lightest_failure)} of the model's errors:")
    lines += [f"  {targets}" for targets in found.lightest_failure]
    if with_curve:
        lines.append("for the same decoder, with the odds of all errors scaled:")
        lines += [f"  x {each.scale:<7.3g} {each} ({each.method})" for each in found.curve]
    return "\n".join(lines)
