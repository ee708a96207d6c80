"""The families of `demforge gen` and their flags. An entry here reaches the command line and `plan_experiments`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..core import InputError
from ._bb import BivariateBicycleCode
from ._bb_catalog import NAMES, bb_code
from ._code import Code
from ._memory import BASES
from ._noise_models import MODELS


class Flag(NamedTuple):
    name: str
    metavar: str
    help: str
    required: bool = False
    is_vector: bool = False
    """Whether a sequence of integers is one value, and not several."""


class Family(NamedTuple):
    summary: str
    example: str
    flags: tuple[Flag, ...]
    build: Callable[..., Code]
    """Takes one value for each flag that was given, as text or as a Python value, and checks them."""


EXPERIMENT_FLAGS = (
    Flag("noise", "NAME", f"one of {', '.join(MODELS)}", required=True),
    Flag("p", "P", "the error rate, kept to six digits", required=True),
    Flag("q", "Q", "the rate at which results flip under phenomenological noise (default: p)"),
    Flag("eta", "ETA", "the bias towards Z of code_capacity and phenomenological noise: 0.5 is none, inf is pure Z"),
    Flag("rounds", "R", "the number of noisy rounds (default: the distance, where it is known)"),
    Flag("basis", "|".join(BASES), "the logical operators to keep (default: Z)"),
)


def _build_bb(*, code: Any = None, size: Any = None, **custom: Any) -> Code:
    if code is not None:
        if custom:
            raise InputError(f"--{next(iter(custom))}: give either --code, or --torus with --a and --b, not both")
        return bb_code(code, size=size)
    if missing := [f"--{name}" for name in ("torus", "a", "b") if name not in custom]:
        cause = f"missing {' and '.join(missing)}" if custom else "no code is given"
        raise InputError(f"{cause}; give either --code NAME, or --torus M,N with --a POLY and --b POLY")
    if size is not None:
        raise InputError("--size: --torus already sets the size; --size is for --code tc and cc")
    return BivariateBicycleCode(**custom)


FAMILIES = {
    "bb": Family(
        summary="Bivariate bicycle codes, by name or from two polynomials.",
        example="--code gross --noise uniform --p 0.001 0.003 --out_dir circuits",
        flags=(
            Flag("code", "NAME", f"one of {', '.join(NAMES)}"),
            Flag("size", "L", "the side of the torus, for --code tc and cc"),
            Flag("torus", "M,N[,TWIST]", "the torus on which x^M = x^TWIST y^N = 1", is_vector=True),
            Flag("a", "POLY", "the polynomial A in H_X = [A|B], as in 'x^3+y+y^2'"),
            Flag("b", "POLY", "the polynomial B, as in '1+y+x^3*y^-1'"),
        ),
        build=_build_bb,
    ),
}
