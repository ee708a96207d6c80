"""The families of `demforge gen` and their flags. An entry here reaches the command line and `plan_experiments`."""

from typing import Any

from ..core import InputError
from ._bb import BivariateBicycleCode
from ._bb_catalog import NAMES, bb_code
from ._code import Code
from ._flags import Family, Flag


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
