"""The families of `demforge gen` that polynomials and groups define."""

import os
from typing import Any

from ...core import InputError
from ..blocks import (
    CoprimeBicycleCode,
    GeneralisedBicycleCode,
    LiftedProductCode,
    TricycleCode,
    TrivariateBicycleCode,
    TwoBlockGroupAlgebraCode,
)
from ..codes.code import Code
from ._flags import Family, Flag

_REST = "--rounds 6 --noise uniform --p 0.001 --out memory.stim"


def _polynomial(name: str, help: str, *, takes_exponents: bool = False) -> Flag:
    return Flag(name, "POLY", help, required=True, has_own_commas=True, is_vector=takes_exponents)


def _torus(metavar: str, help: str) -> Flag:
    return Flag("torus", metavar, help, required=True, is_vector=True)


def _require_text(flags: dict[str, Any], *matrices: str) -> None:
    """A plan takes any sequence for several values, so it would make a code of each row of a matrix."""
    for flag in matrices:
        if not isinstance(flags.get(flag, ""), str | os.PathLike):
            raise InputError(
                f"--{flag}: a list stands for several values; give a matrix as text, as in '0 1; 1 0', or as a path"
            )


def _build_2bga(**flags: Any) -> Code:
    _require_text(flags, "table")
    return TwoBlockGroupAlgebraCode(**flags)


def _build_lp(**flags: Any) -> Code:
    _require_text(flags, "a", "b")
    return LiftedProductCode(**flags)


BLOCK_FAMILIES = {
    "gb": Family(
        summary="Generalised bicycle codes, from two polynomials modulo x^L - 1.",
        example=f"--size 24 --a 1+x^2+x^8+x^15 --b 0,2,12,17 {_REST}",
        flags=(
            Flag("size", "L", "the order of x, and half the number of qubits", required=True),
            _polynomial("a", "A in H_X = [A|B], as in '1+x^2+x^8', or its exponents: 0,2,8", takes_exponents=True),
            _polynomial("b", "the polynomial B, or its exponents", takes_exponents=True),
        ),
        build=GeneralisedBicycleCode,
        takes_words=True,
    ),
    "coprime": Family(
        summary="Coprime bicycle codes, from two polynomials in pi = xy.",
        example=f"--torus 7,9 --a 1+pi+pi^58 --b pi^3+pi^16+pi^44 {_REST}",
        flags=(
            _torus("M,N", "the orders of x and y, which are coprime"),
            _polynomial("a", "A in H_X = [A|B], as in '1+pi+pi^58', or its exponents: 0,1,58", takes_exponents=True),
            _polynomial("b", "the polynomial B, or its exponents", takes_exponents=True),
        ),
        build=CoprimeBicycleCode,
        takes_words=True,
    ),
    "trivariate": Family(
        summary="Trivariate bicycle codes, from two polynomials in x, y and z = xy.",
        example=f"--torus 3,5 --a x+z^4 --b x+y^2+z^2 {_REST}",
        flags=(
            _torus("M,N", "the orders of x and y"),
            _polynomial("a", "the polynomial A in H_X = [A|B], as in 'x+z^4'"),
            _polynomial("b", "the polynomial B"),
        ),
        build=TrivariateBicycleCode,
        takes_words=True,
    ),
    "2bga": Family(
        summary="Two-block group algebra codes, over any finite group.",
        example=f"--metacyclic 6,2,-1 --a 1+r^4 --b 1+sr^4+r^3+r^4+sr^2+r {_REST}",
        flags=(
            Flag("metacyclic", "M,Q,T", "the group with r^M = s^Q = 1 and s^-1 r s = r^T", is_vector=True),
            Flag("generators", "CYCLES", "or else permutations, as in 'x=(1,2,3); y=(1,2)(3,4)'", is_phrase=True),
            Flag("table", "FILE", "or else a multiplication table, whose element 3 is g3", has_own_commas=True),
            _polynomial("a", "the sum of elements that A multiplies by on the left, as in '1+sr^4'"),
            _polynomial("b", "the sum that B multiplies by on the right"),
        ),
        build=_build_2bga,
        takes_words=True,
    ),
    "lp": Family(
        summary="Lifted product codes, from matrices of exponents or of polynomials.",
        example=f"--size 7 --a '0 0 0 0; 0 1 2 5; 0 6 3 1' {_REST}",
        flags=(
            Flag("size", "L", "the size of the lift, which is the order of x", required=True),
            Flag(
                "a",
                "MATRIX",
                "a file, or rows as in '0 0; 0 1' (exponents) or '1+x, 0; 1, x^2'; - is an empty block",
                required=True,
                has_own_commas=True,
            ),
            Flag("b", "MATRIX", "the second one (default: the first)", has_own_commas=True),
        ),
        build=_build_lp,
        takes_words=True,
    ),
    "tricycle": Family(
        summary="Tricycle codes, from three polynomials on a 3-torus.",
        example=f"--torus 3,2,2 --a 1+xyz --b 1+x^2z --c 1+x^2y {_REST}",
        flags=(
            _torus("L,M,N", "the orders of x, y and z"),
            _polynomial("a", "the polynomial A in H_X = [A|B|C], as in '1+y+xy^2'"),
            _polynomial("b", "the polynomial B"),
            _polynomial("c", "the polynomial C"),
        ),
        build=TricycleCode,
        takes_words=True,
    ),
}
