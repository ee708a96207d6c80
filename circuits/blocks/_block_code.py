"""What the block codes share: they are CSS codes that know their names and their symmetry."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...core import InputError
from ...core.gf2 import rank
from ...core.limits import require_within
from ...core.matrices import BinaryMatrix
from ..codes.code import Layout
from ..codes.translations import block_translations
from ..css import CssCode


@dataclass(frozen=True, init=False, repr=False)
class BlockCode(CssCode):
    _labels: tuple[tuple[str, str], ...]
    _shifts: tuple[tuple[int, ...], ...]
    _left_qubits: int | None

    def _define(
        self,
        x: Sequence[int],
        z: Sequence[int],
        *,
        n: int,
        labels: Mapping[str, str],
        shifts: Iterable[Sequence[int]],
        left_qubits: int | None,
        subject: str,
        remedy: Callable[[], str],
    ) -> None:
        """`shifts` permute the sites of every block alike. `subject` and `remedy` make the message for k = 0."""
        if rank(x) + rank(z) == n:
            raise InputError(f"{subject} give k = 0, a code with no logical qubits; {remedy()}")
        hx, hz = (BinaryMatrix(tuple(filter(None, rows)), n) for rows in (x, z))
        CssCode.__init__(self, hx=hx, hz=hz)
        vars(self).update(_labels=tuple(labels.items()), _shifts=tuple(map(tuple, shifts)), _left_qubits=left_qubits)

    def __repr__(self) -> str:
        terms = (*self._labels[1:], ("n", self.n), ("k", self.k))
        return f"<{type(self).__name__} {', '.join(f'{key}={value}' for key, value in terms)}>"

    @cached_property
    def labels(self) -> Mapping[str, str]:
        return dict(self._labels)

    @cached_property
    def layout(self) -> Layout:
        plain, left = super().layout, self._left_qubits
        return replace(
            plain,
            translations=block_translations(self._shifts, plain.checks, self.n),
            halves=None if left is None else (0,) * left + (1,) * (self.n - left),
        )


def require_few_gates(gates: int) -> None:
    require_within("QUBITS", gates, "the polynomials have so many terms that a round would take {} gates")
