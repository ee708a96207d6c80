"""What is searched, and the smaller problems that bound it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import gf2
from ..sparse import (
    Indices,
    Sparse,
    Words,
    binary,
    column_lists,
    column_weights,
    fingerprints,
    from_entries,
    group_equal,
    pack_columns,
    unpack_columns,
)


@dataclass(frozen=True, eq=False)
class Problem:
    """A solution is a set of columns whose checks add up to zero and whose labels do not."""

    checks: Sparse
    labels: Words

    @classmethod
    def of_rows(cls, checks: Sequence[Sequence[int]], labels: Sequence[Sequence[int]], width: int) -> Problem:
        """From the columns that each check holds, and those that each bit of the label holds."""
        return cls(_from_rows(checks, width), pack_columns(_from_rows(labels, width)))

    @property
    def width(self) -> int:
        return len(self.labels)

    @property
    def height(self) -> int:
        return int(self.checks.shape[0])

    @cached_property
    def sizes(self) -> Indices:
        return column_weights(self.checks)

    def is_solution(self, columns: Indices) -> bool:
        fired = np.bincount(self.checks[:, columns].indices, minlength=1) % 2
        return not fired.any() and bool(np.bitwise_xor.reduce(self.labels[columns], axis=0).any())

    def restricted(self, columns: Indices) -> Problem:
        """Its solutions are solutions here, so it gives an upper bound."""
        checks = self.checks[:, columns]
        return Problem(binary(checks[np.unique(checks.indices)]), self.labels[columns])

    def merged(self) -> tuple[Problem, Indices]:
        """The distinct columns that are not wholly zero, and the new place of each column or -1."""
        kept, places = group_equal(*fingerprints(self.checks).T, *self.labels.T)
        if (self.checks != self.checks[:, kept[places]]).nnz:
            raise AssertionError("two different columns have one fingerprint")
        matters = (self.sizes[kept] > 0) | self.labels[kept].any(axis=1)
        return self.restricted(kept[matters]), np.where(matters, np.cumsum(matters) - 1, -1)[places]

    def only_even(self) -> bool:
        """Whether some sum of checks holds every column, so that all solutions are even."""
        return (1 << self.width) - 1 in gf2.Span(_row_integers(self.checks))

    def keeps_checks(self, permutation: Indices) -> bool:
        """Whether a permutation of the columns only permutes the checks."""
        rows = (sorted(column_lists(binary(each.T))) for each in (self.checks, self.checks[:, permutation]))
        return bool(next(rows) == next(rows))

    def keeps_labels(self, permutation: Indices) -> bool:
        """Whether a permutation of the columns that keeps the checks also takes solutions to solutions."""
        moved = _row_integers(unpack_columns(self.labels[permutation], 64 * self.labels.shape[1]))
        return all(row in self._row_space for row in moved)

    def spanning_columns(self) -> Indices | None:
        """Columns that hold a solution and are independent but for it. None if there is no solution at all."""
        span, kept, shift = gf2.Span(), [], 64 * self.labels.shape[1]
        for column, (rows, label) in enumerate(zip(column_lists(self.checks), self.labels, strict=True)):
            if rest := span.reduce(gf2.from_support(rows) << shift | int.from_bytes(label.tobytes(), "little")):
                kept.append(column)
                if not rest >> shift:
                    return np.array(kept)
                span.add(rest)
        return None

    @cached_property
    def _row_space(self) -> gf2.Span:
        labels = unpack_columns(self.labels, 64 * self.labels.shape[1])
        return gf2.Span(_row_integers(self.checks) + _row_integers(labels))


def _from_rows(rows: Sequence[Sequence[int]], width: int) -> Sparse:
    owners = [index for index, row in enumerate(rows) for _ in row]
    return from_entries(owners, [column for row in rows for column in row], (len(rows), width))


def _row_integers(matrix: Sparse) -> list[int]:
    return [gf2.from_support(row) for row in column_lists(binary(matrix.T)) if row]
