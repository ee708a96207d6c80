"""`demforge gen css` and `demforge gen hgp`, whose codes can come from files."""

import os
from collections.abc import Callable

from ...core import InputError
from ..codes.code import Code
from ..css import CssCode, cut_checks
from ..product import HypergraphProductCode
from ._flags import Family, Flag


def _from_paths(build: Callable[..., Code], *matrices: str) -> Callable[..., Code]:
    """A plan takes any sequence for several values, so it would make a code of each row of a matrix."""

    def checked(**flags: object) -> Code:
        for flag in matrices:
            if not isinstance(flags.get(flag, ""), str | os.PathLike):
                call = f"{build.__name__}({'=, '.join(matrices)}=)"
                raise InputError(f"--{flag}: expected the path of a file; for a matrix in memory, use {call}")
        return build(**flags)

    return checked


def _build_css(**flags: object) -> Code:
    for name in ("distance", "name"):
        if "cuts" in flags and name in flags:
            raise InputError(f"--{name}: --cuts makes another code of the matrices, so give only one of the two")
    build = _from_paths(cut_checks, "hx", "hz", "cuts") if "cuts" in flags else _from_paths(CssCode, "hx", "hz")
    return build(**flags)


def _file_flag(name: str, help: str, *, required: bool = False) -> Flag:
    return Flag(name, "FILE", help, required=required, has_own_commas=True)


CSS_FAMILY = Family(
    summary="Any CSS code, from its check matrices or its gauge generators.",
    example="--hx hx.csv --hz hz.csv --rounds 5 --noise uniform --p 0.001 --out memory.stim",
    flags=(
        _file_flag("hx", "X checks or gauge generators, as a matrix or as Pauli strings", required=True),
        _file_flag("hz", "the Z ones; a file with both types may serve both flags", required=True),
        _file_flag("cuts", "cut Z checks into gauge operators: on each line a row of hz, then rows of hx, from 0"),
        Flag("distance", "D", "the distance, if you know it, for names and default rounds; a short search checks it"),
        Flag("name", "TEXT", "what to call the code in file names and legends"),
    ),
    build=_build_css,
    takes_words=True,
)

HGP_FAMILY = Family(
    summary="Hypergraph product codes, of a seeded regular graph or of check matrices.",
    example="--bits 48 --degrees 3,4 --seed 1 --noise code_capacity --p 0.01 --out hgp.stim",
    flags=(
        Flag("bits", "N", "the bits of a graph to grow, and to multiply by itself"),
        Flag("degrees", "V,C", "its checks on each bit and bits in each check (default: 3,4)", is_vector=True),
        Flag("seed", "S", "which graph; it is the same in every release (default: 0)"),
        _file_flag("h1", "or else a check matrix: text, CSV, alist, JSON, npy, npz or Matrix Market"),
        _file_flag("h2", "the second one (default: the first)"),
    ),
    build=_from_paths(HypergraphProductCode, "h1", "h2"),
)
