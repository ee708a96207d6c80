"""Tricycle codes (arXiv:2508.08191)."""

from ...core.values import shorten
from ..algebra.polynomials import format_sum
from ..algebra.variables import THREE_TORUS
from ._block_code import BlockCode
from ._circulants import read_orders, transposed


class TricycleCode(BlockCode):
    """The code with H_X = [A|B|C] and H_Z = [0 Cᵀ Bᵀ; Cᵀ 0 Aᵀ; Bᵀ Aᵀ 0], where x, y and z have the orders `torus`.

    >>> code = TricycleCode(torus=(3, 2, 2), a="1 + xyz", b="1 + x^2z", c="1 + x^2y")
    >>> code.n, code.k
    (36, 3)
    """

    def __init__(self, *, torus: object, a: object, b: object, c: object) -> None:
        ring = read_orders(torus, example="4,3,2", blocks=3)
        blocks = [ring.read(text, THREE_TORUS, flag=flag) for flag, text in (("a", a), ("b", b), ("c", c))]
        at, bt, ct = map(transposed, blocks)
        # In a file name, c is the family.
        spelled = {key: shorten(format_sum(each, "xyz"), most=32) for key, each in zip("ABC", blocks, strict=True)}
        self._define(
            ring.expand([list(enumerate(blocks))]),
            ring.expand([[(1, ct), (2, bt)], [(0, ct), (2, at)], [(0, bt), (1, at)]]),
            n=3 * ring.size,
            labels={"c": "tricycle", "torus": ring.spell("x"), **spelled},
            shifts=ring.unit_shifts(),
            left_qubits=None,
            subject=f"--a {a!r}, --b {b!r} and --c {c!r} with --torus {ring.spell(',')}",
            remedy=lambda: "change a polynomial or the torus",
        )
