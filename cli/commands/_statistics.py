"""`demforge threshold` and `demforge plot`."""

import argparse
import json
import math
from typing import Any

from ...core import InputError
from .._parsing import Commands, add_command, path_text

_SENTENCE = "{name}: threshold {threshold:.5g} +/- {stderr:.2g}, from {size_key} = {sizes} at {rates}; {nu_text}"


def register(commands: Commands) -> None:
    threshold = add_command(
        commands,
        "threshold",
        summary="Fits a threshold to each family of curves in sinter's statistics.",
        example="demforge threshold --in toric/stats.csv",
    )
    threshold.add_argument("--json", action="store_true", help="print JSON instead of sentences")
    threshold.add_argument(
        "--per", choices=("shot", "qubit"), default="shot", help="qubit compares codes whose k differs (default: shot)"
    )
    threshold.set_defaults(run=_threshold)
    plot = add_command(
        commands,
        "plot",
        summary="Draws the failure rates of sinter's statistics and estimates, with a panel for each family of curves.",
        example="demforge plot --in toric/stats.csv --out toric.png --per round",
    )
    plot.add_argument("--out", required=True, type=path_text, metavar="FILE", help="a .png, .pdf or .svg")
    plot.add_argument(
        "--per",
        choices=("shot", "round", "qubit"),
        default="shot",
        help="the unit (default: shot); a round measures all Z and X checks, and is two letters of a schedule",
    )
    plot.add_argument("--collapse", action="store_true", help="draw the scaling collapse of the threshold fit")
    plot.add_argument(
        "--discards", action="store_true", help="draw failures against the fraction discarded, from recorded gaps"
    )
    plot.add_argument(
        "--spectrum", action="store_true", help="draw each estimate's failures against the number of faults"
    )
    plot.add_argument("--against", metavar="KEY", help="draw the fitted thresholds against this key, such as eta")
    plot.set_defaults(run=_plot)
    for parser, kinds in (
        (threshold, "CSV files, or folders of sweeps"),
        (plot, "CSV files, folders of sweeps with their estimates, or what 'demforge estimate --json' printed"),
    ):
        parser.add_argument("--in", dest="paths", required=True, nargs="+", type=path_text, metavar="FILE", help=kinds)
        parser.add_argument(
            "--count",
            nargs="+",
            default=["any"],
            metavar="WHAT",
            help="what fails: 'any' observable (default), the 'mean' observable, any observable or the decoder by its "
            "'halts', or any of some observables, as in 0 or 0-5,7",
        )
        parser.add_argument("--size_key", metavar="KEY", help="the metadata with the size (default: d, or else n)")
        parser.add_argument("--rate_key", default="p", metavar="KEY", help="that with the error rate (default: p)")
        parser.add_argument(
            "--ignore_keys", nargs="+", default=[], metavar="KEY", help="others that change along a family"
        )
        parser.add_argument(
            "--where",
            nargs="+",
            default=[],
            metavar="KEY=VALUE",
            help="keep only such rows; a key given twice takes either value, and 'decoder' is a key",
        )


def _threshold(flags: argparse.Namespace) -> None:
    from ...studies import find_thresholds

    found = [each.to_dict() for each in find_thresholds(per=flags.per, **_arguments(flags, with_estimates=False))]
    if flags.json:
        for each in found:  # Strict JSON has no infinity.
            each["metadata"] = {key: "inf" if value == math.inf else value for key, value in each["metadata"].items()}
        print(json.dumps(found, indent=2))
        return
    for each in found:
        print(_SENTENCE.format(**each))


def _plot(flags: argparse.Namespace) -> None:
    from ...studies import plot_statistics

    figure = {name: getattr(flags, name) for name in ("per", "collapse", "discards", "spectrum", "against")}
    plot_statistics(out=flags.out, **figure, **_arguments(flags, with_estimates=True))


def _arguments(flags: argparse.Namespace, *, with_estimates: bool) -> dict[str, Any]:
    from ...studies import read_estimates, read_statistics
    from ...studies.statistics import sort_inputs, with_name_read

    wanted: dict[str, list[str]] = {}
    for condition in flags.where:
        key, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where: expected KEY=VALUE, as in basis=X, but got {condition!r}")
        wanted.setdefault(key, []).append(value)

    def is_wanted(row: Any) -> bool:
        facts = {**row.json_metadata, "decoder": row.decoder} if isinstance(row.json_metadata, dict) else {}
        return all(any(_spells(text, facts.get(key)) for text in texts) for key, texts in wanted.items())

    tables, stores = sort_inputs(flags.paths, with_estimates=with_estimates)
    rows = [*filter(is_wanted, (with_name_read(row) for path in tables for row in read_statistics(path)))]
    estimates = [each for path in stores for each in read_estimates(path) if is_wanted(each)]
    if wanted and not rows and not estimates:
        raise InputError(f"--where: no row has {' and '.join(flags.where)}")
    keys = {"size_key": flags.size_key, "rate_key": flags.rate_key, "ignore_keys": flags.ignore_keys}
    keys["count"] = " ".join(flags.count)
    return {"statistics": rows, **keys} | ({"estimates": estimates} if with_estimates else {})


def _spells(text: str, value: object) -> bool:
    try:
        return text == str(value) or float(text) == value
    except ValueError:
        return False
