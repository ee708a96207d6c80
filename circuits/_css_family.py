"""`demforge gen css`."""

import os

from ..core import InputError
from ._css_code import CssCode
from ._flags import Family, Flag


def _build(*, hx: object, hz: object) -> CssCode:
    for flag, path in (("hx", hx), ("hz", hz)):
        # A plan takes any sequence for several values, so it would make a code of each row of a matrix.
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"--{flag}: expected the path of a file; for a matrix in memory, use CssCode(hx=, hz=)")
    return CssCode(hx=hx, hz=hz)


CSS_FAMILY = Family(
    summary="Any CSS code, from its check matrices or its gauge generators.",
    example="--hx hx.csv --hz hz.csv --rounds 5 --noise uniform --p 0.001 --out memory.stim",
    flags=(
        Flag("hx", "FILE", "X checks or gauge generators as rows: text, CSV, npy, npz or Matrix Market", required=True),
        Flag("hz", "FILE", "the Z ones, with the same number of columns", required=True),
    ),
    build=_build,
    takes_words=True,
)
