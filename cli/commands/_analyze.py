"""`demforge analyze`."""

import argparse
import json
from typing import cast

from ...circuits import BivariateBicycleCode, analyze_bb
from ...circuits.catalog import FAMILIES
from ...core import InputError
from .._parsing import Commands, add_command


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "analyze",
        summary="Shows the symmetries and anyons of a bivariate bicycle code, and predicts k on other tori.",
        example="demforge analyze --code gross --predict 6,6 12,12 24,6,3",
    )
    for flag in FAMILIES["bb"].flags:
        parser.add_argument(f"--{flag.name}", metavar=flag.metavar, help=flag.help)
    parser.add_argument("--predict", nargs="+", default=[], metavar="M,N[,TWIST]", help="tori on which to predict k")
    parser.add_argument("--pictures", type=int, default=2, metavar="N", help="symmetries of each kind (default: 2)")
    parser.add_argument("--json", action="store_true", help="print JSON, with all the symmetries")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    given = {flag.name: value for flag in FAMILIES["bb"].flags if (value := getattr(flags, flag.name)) is not None}
    found = analyze_bb(cast(BivariateBicycleCode, FAMILIES["bb"].build(**given)))
    try:
        predictions = {torus: found.predict_k(torus) for torus in flags.predict}
    except InputError as error:
        raise InputError(f"--predict: {str(error).removeprefix('--torus: ')}") from None
    if flags.json:
        print(json.dumps(found.to_dict() | {"predicted_k": predictions}))
        return
    print(f"n = {found.code.n}, k = {found.code.k}, A = {found.code.a}, B = {found.code.b}")
    if found.anyons_skipped:
        print("anyons: skipped, since the powers are too far apart; write them closer to 0, as in x^-1")
    elif found.unit_cell is None or found.x_action is None or found.y_action is None:
        print("A and B share a factor, so the code is not a number of toric codes")
    else:
        print(f"copies of the toric code: {found.toric_copies}")
        print("unfrustrated unit cell: " + " by ".join(str(side or "over 2^20") for side in found.unit_cell))
        print("action of a step along x, and along y, with a row for each anyon:")
        for rows in zip(found.x_action, found.y_action, strict=True):
            print("  " + "   ".join("".join(map(str, row)) for row in rows))
    for torus, k in predictions.items():
        print(f"k on the torus {torus}: {k}")
    print("\n" + found.picture(limit=max(flags.pictures, 0)))
