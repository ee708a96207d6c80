"""`demforge distance`."""

import argparse
import json
import sys
import textwrap
import time
from typing import TYPE_CHECKING, Any

from ...circuits.catalog import FAMILIES
from ...core import InputError, read_stim_file
from ...core.values import read_choice
from .._parsing import Commands, add_command, add_processes, path_text

if TYPE_CHECKING:
    from ...studies import Distance

_CODE_FLAGS = {flag.name: flag for family in reversed(FAMILIES.values()) for flag in family.flags}


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "distance",
        summary="Proves the distance of a circuit, an error model or a code, and gives a lightest logical error.",
        example="demforge distance --in gross.stim --seconds 60\n  demforge distance --hx hx.csv --hz hz.csv\n"
        "  demforge distance subsystem-toric --size 6",
    )
    parser.add_argument("--in", dest="source", type=path_text, metavar="FILE", help="a circuit or an error model")
    parser.add_argument("--seconds", type=float, metavar="S", help="then give the interval so far, as Ctrl-C does")
    add_processes(parser, default="1")
    parser.add_argument("--count", action="store_true", help="count the lightest logical errors too")
    parser.add_argument("--type", metavar="X|Z", help="for a code, keep to the logical operators of one Pauli")
    parser.add_argument("--json", action="store_true", help="print JSON instead of sentences")
    group = parser.add_argument_group("a code in place of --in", "its flags are those of 'demforge gen FAMILY --help'")
    group.add_argument("family", nargs="?", metavar="FAMILY", help="default: css for --hx and --hz, and otherwise bb")
    for name, flag in _CODE_FLAGS.items():
        shown = flag.help if name in ("hx", "hz", "code") else argparse.SUPPRESS
        group.add_argument(f"--{name}", nargs="+" if flag.is_phrase else None, metavar=flag.metavar, help=shown)
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    source = _source(flags)
    from ...studies import distance

    start = time.monotonic()

    def show(found: "Distance") -> None:
        if (seconds := time.monotonic() - start) > 1 and not found.is_exact:
            print(f"{seconds:.0f} s: {found}", file=sys.stderr, flush=True)

    found = distance(
        source,
        seconds=flags.seconds,
        processes=flags.processes,
        count=flags.count,
        type=flags.type,
        on_progress=show,
    )
    print(json.dumps(found.to_dict(), indent=2) if flags.json else _sentences(found, was_counted=flags.count))


def _source(flags: argparse.Namespace) -> Any:
    given = {name: value for name in _CODE_FLAGS if (value := getattr(flags, name)) is not None}
    if (flags.source is None) == (flags.family is None and not given):
        raise InputError(
            "give either --in FILE, or --hx FILE and --hz FILE, or a family of 'demforge gen' and its flags"
        )
    if flags.source is not None:
        return read_stim_file(flags.source)
    name = flags.family or ("css" if given.keys() & {"hx", "hz"} else "bb")
    try:
        family = FAMILIES[read_choice(name, flag="family", choices=FAMILIES)]
    except InputError as error:
        raise InputError(
            f"{str(error).removeprefix('--')}; a circuit goes after --in, and check matrices after --hx and --hz"
        ) from None
    own = [flag.name for flag in family.flags]
    if foreign := [each for each in given if each not in own]:
        raise InputError(f"--{foreign[0]}: {name} has no such flag; its flags are {', '.join(own)}")
    if missing := [flag for flag in family.flags if flag.required and flag.name not in given]:
        raise InputError(f"--{missing[0].name} is required: {missing[0].help}")
    return family.build(**given)


def _sentences(found: "Distance", *, was_counted: bool) -> str:
    lines = [str(found) + ("" if found.is_exact else "; both ends are proved, and the search was stopped")]
    if found.count is not None:
        least = "" if found.is_count_exact else "at least "
        plural, verb = ("", "has") if found.count == 1 else ("s", "have")
        kind = f"logical operator{plural} of one Pauli" if found.type else f"logical error{plural}"
        total = "" if found.probability is None else f", with a total probability of {least}{found.probability:.3g}"
        lines.append(f"{least}{found.count:,} {kind} {verb} that weight{total}")
    elif was_counted and not found.is_exact:
        lines.append("nothing is counted until the distance is settled")
    if found.type:
        lines += textwrap.wrap(f"a logical {found.type} acts on the qubits {', '.join(map(str, found.witness))}", 120)
    elif found.witness:
        lines.append("these errors together flip an observable and fire no detector:")
        for index, targets in enumerate(found.witness):
            lines.append(f"  {targets}" + (f": {found.faults[index]}" if found.faults else ""))
    return "\n".join(lines)
