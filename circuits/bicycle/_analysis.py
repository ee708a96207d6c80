"""The symmetries and anyons of a bivariate bicycle code (Sahay, Williamson and Brown, App. B to D)."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...core import InputError, gf2
from ._code import BivariateBicycleCode
from ._polynomial import parse_polynomial
from ._quotient_ring import Matrix, power, product, translations
from ._torus import read_torus

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_LARGEST_DEGREE = 24
_WIDE_POWERS = f"the powers of a polynomial span over {_LARGEST_DEGREE}; write them closer to 0, as in x^-1"
_LARGEST_CENSUS = 16
_LONGEST_ORDER = 2**20


@dataclass(frozen=True, eq=False, kw_only=True)
class BicycleAnalysis:
    """What `analyze_bb` finds. A symmetry is an M by N array that marks Z checks, whose product is the identity.

    >>> from demforge.circuits import bb_code
    >>> print(analyze_bb(bb_code("colour", size=3)).picture(limit=1).splitlines()[0])
    symmetries: 2 independent, of 6 checks (3)
    """

    code: BivariateBicycleCode
    symmetries: NDArray[np.uint8]
    """A basis. So are the next two, of the sets whose product is the identity on the left or right qubits alone."""
    left_subsymmetries: NDArray[np.uint8]
    right_subsymmetries: NDArray[np.uint8]
    symmetry_sizes: dict[int, int] | None
    """How many symmetries have each number of checks, if there are at most 2^16."""
    toric_copies: int | None
    """K, for the code on the infinite plane. It and the rest are None if A and B share a factor, so it has no K."""
    x_action: NDArray[np.uint8] | None
    """K by K. Row i is the anyon that anyon i becomes under a step along x. The anyons are those of the X checks."""
    y_action: NDArray[np.uint8] | None
    unit_cell: tuple[int | None, int | None] | None
    """The orders of the two actions, which give the smallest untwisted torus with k = 2K. None is over 2^20."""
    anyons_skipped: bool = False
    """Whether the powers of a polynomial span over 24, too many to look for anyons. K and the rest are then None."""

    def predict_k(self, torus: object) -> int:
        """k on any torus (M, N) or (M, N, twist): twice the dimension of the anyons that its two cycles fix."""
        if self.anyons_skipped:
            raise InputError(f"no anyons predict k, since {_WIDE_POWERS}")
        if self.x_action is None or self.y_action is None:
            raise InputError("A and B share a factor, so k grows with the torus and no anyons predict it")
        (width, height, twist), x, y = read_torus(torus), gf2.from_array(self.x_action), gf2.from_array(self.y_action)
        cycles = power(x, width), product(power(x, twist), power(y, height))
        return 2 * (len(x) - gf2.rank(row ^ 1 << index for cycle in cycles for index, row in enumerate(cycle)))

    def picture(self, *, limit: int = 4) -> str:
        """The first few of each basis as text, with x to the right, y downwards and '#' for a member."""
        blocks = []
        for name, basis in self._bases().items():
            sizes = self.symmetry_sizes if basis is self.symmetries else None
            census = ", ".join(f"{size} checks ({count})" for size, count in (sizes or {}).items())
            lines = [f"{name.replace('_', ' ')}: {len(basis)} independent" + f", of {census}" * bool(census)]
            for member in basis[:limit]:
                lines += ["", *("  " + " ".join(".#"[bit] for bit in row) for row in member.T)]
            blocks.append("\n".join(lines))
        return "\n\n".join(blocks)

    def to_dict(self) -> dict[str, Any]:
        """What `demforge analyze --json` prints. A symmetry is a list of the sites [i, j] of its checks."""
        import numpy as np

        actions = {"x_action": self.x_action, "y_action": self.y_action}
        facts = {"n": self.code.n, "k": self.code.k, "toric_copies": self.toric_copies, "unit_cell": self.unit_cell}
        facts |= {name: None if action is None else action.tolist() for name, action in actions.items()}
        bases = {name: [np.argwhere(member).tolist() for member in basis] for name, basis in self._bases().items()}
        return facts | {"anyons_skipped": self.anyons_skipped, "symmetry_sizes": self.symmetry_sizes} | bases

    def _bases(self) -> dict[str, NDArray[np.uint8]]:
        return {name: getattr(self, name) for name in ("symmetries", "left_subsymmetries", "right_subsymmetries")}


def analyze_bb(code: BivariateBicycleCode) -> BicycleAnalysis:
    """The symmetries of a code on its torus, and the anyons of its polynomials as they are written.

    >>> from demforge.circuits import bb_code
    >>> gross = analyze_bb(bb_code("gross"))
    >>> gross.symmetry_sizes, gross.toric_copies, gross.unit_cell, gross.predict_k((12, 6))
    ({32: 9, 36: 48, 48: 6}, 8, (12, 12), 12)
    """
    if not isinstance(code, BivariateBicycleCode):
        raise TypeError(f"expected a bivariate bicycle code, such as bb_code('gross'), but got {code!r}")
    a, b = (parse_polynomial(text, flag=flag) for flag, text in (("a", code.a), ("b", code.b)))
    is_wide = any(
        max(powers) - min(powers) > _LARGEST_DEGREE for terms in (a, b) for powers in zip(*terms, strict=True)
    )
    torus = read_torus(code.torus)
    checks = [gf2.from_support(each.operator.qubits) for each in code.layout.checks if each.operator.pauli == "Z"]
    qubits = gf2.transpose(checks, code.n)
    both, left, right = (
        gf2.null_space(side, torus.size) for side in (qubits, qubits[: torus.size], qubits[torus.size :])
    )
    symmetries, lefts, rights = (gf2.to_array(each, torus.size).reshape(-1, *torus[:2]) for each in (both, left, right))
    sums = (gf2.combine(both, choice) for choice in range(1, 2 ** len(both)))
    actions = None if is_wide else translations(a, b)
    x, y = (gf2.to_array(each, len(each)) for each in actions) if actions else (None, None)
    return BicycleAnalysis(
        code=code,
        symmetries=symmetries,
        left_subsymmetries=lefts,
        right_subsymmetries=rights,
        symmetry_sizes=dict(sorted(Counter(map(int.bit_count, sums)).items()))
        if len(both) <= _LARGEST_CENSUS
        else None,
        toric_copies=len(actions[0]) if actions else None,
        x_action=x,
        y_action=y,
        unit_cell=(_order(actions[0]), _order(actions[1])) if actions else None,
        anyons_skipped=is_wide,
    )


def _order(matrix: Matrix) -> int | None:
    """The least common multiple of the lengths of the basis vectors' orbits."""
    order = 1
    for index in range(len(matrix)):
        step = power(matrix, order)
        vector, length = step[index], 1
        while vector != 1 << index:
            vector, length = gf2.combine(step, vector), length + 1
            if order * length > _LONGEST_ORDER:
                return None
        order *= length
    return order
