"""The families of `demforge gen` and their flags. An entry here reaches the command line and `plan_experiments`."""

from typing import Any

from ...core import InputError
from ..bicycle import NAMES, BivariateBicycleCode, bb_code
from ..codes.code import Code
from ..experiments import SurgeryExperiment
from ..lattices import ColourCode, RotatedSurfaceCode, TailoredCode, XCubeCode
from ..subsystem import hyperbolic_code, subsystem_hyperbolic_code, subsystem_planar_code, subsystem_toric_code
from ._block_families import BLOCK_FAMILIES
from ._flags import Family, Flag
from ._matrix_families import CSS_FAMILY, HGP_FAMILY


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


_GROUP_FLAGS = (
    Flag("order", "N", "take the first group of this order that 'demforge groups' lists"),
    Flag("relators", "WORD", "words in r, s and their inverses R, S that close one group", is_phrase=True),
    Flag("faces", "F", "the number of sides of a face (default: 8)"),
)

FAMILIES = {
    "bb": Family(
        summary="Bivariate bicycle codes, by name or from two polynomials.",
        example="--code gross --noise uniform --p 0.001 0.003 --out_dir memories",
        flags=(
            Flag("code", "NAME", f"one of {', '.join(NAMES)}, or as in '[[144,12,12]]'"),
            Flag("size", "L", "the side of the torus, for --code toric and colour"),
            Flag("torus", "M,N[,TWIST]", "the torus on which x^M = x^TWIST y^N = 1; M alone is M,1", is_vector=True),
            Flag("a", "POLY", "the polynomial A in H_X = [A|B], as in 'x^3+y+y^2'", has_own_commas=True),
            Flag("b", "POLY", "the polynomial B, as in '1+y+x^3*y^-1'", has_own_commas=True),
        ),
        build=_build_bb,
    ),
    "subsystem-toric": Family(
        summary="Subsystem toric codes, [[3L^2, 2, L]].",
        example="--size 8 --schedule ZZXX --repeats 4 --noise depolarizing --p 0.006 --out toric.stim",
        flags=(Flag("size", "L", "the distance, and the number of faces along a side", required=True),),
        build=subsystem_toric_code,
        takes_words=True,
    ),
    "subsystem-planar": Family(
        summary="Subsystem surface codes with boundaries, [[3L^2 - 2L, 1, L]].",
        example="--size 5 --schedule ZX3 --noise independent --eta 9 --p 0.005 --basis X --out planar.stim",
        flags=(Flag("size", "L", "the distance, one more than the number of faces along a side", required=True),),
        build=subsystem_planar_code,
        takes_words=True,
    ),
    "subsystem-hyperbolic": Family(
        summary="Subsystem hyperbolic and semihyperbolic codes, from the catalogue or from relators.",
        example="--order 320 --refine 2 --noise depolarizing --p 0.001 --out hyperbolic.stim",
        flags=(
            *_GROUP_FLAGS,
            Flag("refine", "l", "multiply the qubits by l^2 and keep k (default: 1)"),
        ),
        build=subsystem_hyperbolic_code,
        takes_words=True,
    ),
    "hyperbolic": Family(
        summary="Surface codes on a closed {faces,degree} tiling, scheduled by labels of its corners.",
        example="--order 512 --noise depolarizing --p 0.001 --out hyperbolic.stim",
        flags=(
            *_GROUP_FLAGS,
            Flag("degree", "S", "the number of faces at a vertex (default: 4)"),
        ),
        build=hyperbolic_code,
    ),
    "tailored": Family(
        summary="Surface codes with X and Y checks, for noise that is biased towards Z.",
        example="--size 11 --noise phenomenological --p 0.05 --eta 100 --basis both --out xy.stim",
        flags=(
            Flag("size", "D", "the distance, and the number of qubits along a side", required=True),
            Flag("boundary", "planar|toric", "a torus needs an even size (default: planar)"),
        ),
        build=TailoredCode,
        more_flags=(
            Flag(
                "time", "open|periodic", "periodic joins the last phenomenological round to the first (default: open)"
            ),
        ),
    ),
    "xcube": Family(
        summary="X-cube codes, [[3L^3, 6L - 3, L]]. The basis Z detects lineons, and X fractons.",
        example="--size 8 --noise code_capacity --p 0.03 --basis X --out fractons.stim",
        flags=(Flag("size", "L", "the distance, and the number of cells along a side", required=True),),
        build=XCubeCode,
    ),
    "surface": Family(
        summary="Rotated surface codes, [[D^2, 1, D]].",
        example="--size 5 --noise si1000 --p 0.001 --out surface.stim",
        flags=(Flag("size", "D", "the distance, and the number of qubits along a side", required=True),),
        build=RotatedSurfaceCode,
    ),
    "surgery": Family(
        summary="Lattice surgery that measures ZZ on two rotated surface codes: apart, merged, and apart again.",
        example="--size 3 --noise uniform --p 0.001 --basis X --out surgery.stim",
        flags=(Flag("size", "D", "the distance of each patch", required=True),),
        build=RotatedSurfaceCode,
        experiment=SurgeryExperiment,
        more_flags=(
            Flag("rounds", "R", "the rounds apart, before the merge and again after the split (default: D)"),
            Flag("merged_rounds", "M", "the rounds as one patch (default: D)"),
            Flag("basis", "X|Z", "X keeps X1*X2; Z keeps Z1, Z2 and the result of the merge (default: Z)"),
            Flag("gauge_fixing", "on|off", "whether each half of a merged check has its own detectors (default: on)"),
        ),
    ),
    "colour": Family(
        summary="Triangular colour codes of distance D, on the 6.6.6 or the 4.8.8 lattice. Also spelled color.",
        example="--size 5 --noise uniform --p 0.001 --out colour.stim",
        flags=(
            Flag("size", "D", "the distance, which is odd", required=True),
            Flag("lattice", "NAME", "6.6.6 (the default) or 4.8.8"),
        ),
        build=ColourCode,
        takes_words=True,
    ),
    **BLOCK_FAMILIES,
    "hgp": HGP_FAMILY,
    "css": CSS_FAMILY,
}
