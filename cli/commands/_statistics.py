"""`demforge threshold` and `demforge plot`."""

import argparse
import json
import math
from typing import Any

from ...core import InputError
from .._parsing import Commands, add_command, path_text

_FIGURES = {
    "suppression": "the factor by which failures fall for each two units of distance",
    "time": "failures against the seconds that a shot took to sample and decode",
    "collapse": "the scaling collapse of the threshold fit",
    "discards": "failures against the fraction discarded, from recorded gaps",
    "spectrum": "each estimate's failures against the number of faults",
}


def register(commands: Commands) -> None:
    threshold = add_command(
        commands,
        "threshold",
        summary="Fits thresholds, pseudo-thresholds or suppression factors to sinter's statistics.",
        example="demforge threshold --in toric\n  demforge threshold --in results --pseudo",
    )
    plot = add_command(
        commands,
        "plot",
        summary="Draws the failure rates of sinter's statistics and of estimates, at the width of a journal's column.",
        example="demforge plot --in results --out rates.pdf --overlay --break_even --per round",
    )
    for parser, kinds in (
        (threshold, "CSV files, or folders of sweeps"),
        (plot, "CSV files, folders of sweeps with their estimates, or what 'demforge estimate --json' printed"),
    ):
        parser.add_argument("--in", dest="paths", required=True, nargs="+", type=path_text, metavar="FILE", help=kinds)
    _add_threshold_flags(threshold)
    _add_plot_flags(plot)
    for group in (each.add_argument_group("rows and curves") for each in (threshold, plot)):
        group.add_argument(
            "--count",
            nargs="+",
            default=["any"],
            metavar="WHAT",
            help="what fails: 'any' observable (default), the 'mean' observable, any observable or the decoder by its "
            "'halts', or any of some observables, as in 0 or 0-5,7",
        )
        group.add_argument("--size_key", metavar="KEY", help="the metadata with the size (default: d, or else n)")
        group.add_argument("--rate_key", default="p", metavar="KEY", help="that with the error rate (default: p)")
        group.add_argument(
            "--ignore_keys", nargs="+", default=[], metavar="KEY", help="others that change along a family"
        )
        group.add_argument(
            "--where",
            nargs="+",
            default=[],
            metavar="KEY=VALUE",
            help="keep only such rows; a key given twice takes either value, and 'decoder' is a key",
        )


def _add_threshold_flags(parser: argparse.ArgumentParser) -> None:
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--pseudo",
        action="store_true",
        help="give each curve's crossing with the line of k unprotected qubits, a round at a time if it has rounds",
    )
    kind.add_argument(
        "--suppression",
        action="store_true",
        help="give the factor by which failures fall for each two units of distance",
    )
    parser.add_argument(
        "--per",
        choices=("shot", "round", "qubit"),
        help="for a threshold, shot (the default), or qubit to compare codes whose k differs; a pseudo-threshold is "
        "the same in every unit",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of sentences")
    parser.set_defaults(run=_threshold)


def _add_plot_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, type=path_text, metavar="FILE", help="a .png, .pdf or .svg")
    parser.add_argument(
        "--per",
        choices=("shot", "round", "qubit"),
        default="shot",
        help="the unit (default: shot); a round measures all Z and X checks, and is two letters of a schedule",
    )
    parser.add_argument("--overlay", action="store_true", help="draw all codes and decoders on one pair of axes")
    parser.add_argument("--break_even", action="store_true", help="add the line of k unprotected qubits")
    parser.add_argument("--title", metavar="TEXT", help="in place of the settings that the curves share; '' gives none")
    kinds = parser.add_argument_group("other figures than the rates")
    for name, help in _FIGURES.items():
        kinds.add_argument(f"--{name}", action="store_true", help=help)
    kinds.add_argument("--against", metavar="KEY", help="the fitted thresholds against this key, such as eta")
    parser.set_defaults(run=_plot)


def _threshold(flags: argparse.Namespace) -> None:
    from ...studies import find_pseudo_thresholds, find_suppression, find_thresholds

    arguments, found = _arguments(flags, with_estimates=False), list[Any]()
    if flags.pseudo:
        del arguments["size_key"]
        found += find_pseudo_thresholds(**arguments)
    elif flags.suppression:
        if flags.per not in (None, "round"):
            raise InputError("--per: --suppression is always of one logical qubit, a round at a time; leave --per out")
        found += find_suppression(**arguments)
    else:
        found += find_thresholds(per=flags.per or "shot", **arguments)
    if not flags.json:
        print(*found, sep="\n")
        return
    entries = [each.to_dict() for each in found]
    for each in entries:  # Strict JSON has no infinity.
        each["metadata"] = {key: "inf" if value == math.inf else value for key, value in each["metadata"].items()}
    print(json.dumps(entries, indent=2))


def _plot(flags: argparse.Namespace) -> None:
    from ...studies import plot_statistics

    figure = {name: getattr(flags, name) for name in ("per", "overlay", "break_even", "title", "against", *_FIGURES)}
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
