"""A code's gates as arrays, and the faults of a round in which they have given times.

The checks of side 0 are those of the Pauli X. An error of side s is one that their ancillas spread, that the checks of
the other side detect, and that flips the logical operators of the other Pauli.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse

from ...core.search import Bounds, Problem
from ...core.sparse import (
    Floats,
    Indices,
    Sparse,
    Words,
    binary,
    entry_columns,
    from_entries,
    pack_columns,
    xor_over_columns,
)
from ..codes.code import Layout


class Faults(NamedTuple):
    """The distinct faults of one round. The detectors of each lie in that round, or in it and the next."""

    now: Sparse
    later: Sparse
    labels: Words
    gates: Indices
    """The gate just before which each happens: on its qubit for a data error, on its ancilla for a hook. A faulty
    measurement has its check's first gate."""
    kinds: Indices
    """0 for an error on the data between rounds, 1 for one within a round, 2 for a hook, 3 for a measurement."""


class Gates:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.n = layout, len(layout.coordinates)
        operators = [check.operator for check in layout.checks]
        self.sizes = np.array([len(each.qubits) for each in operators])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.checks = np.repeat(np.arange(len(operators)), self.sizes)
        self.qubits = np.array([qubit for each in operators for qubit in each.qubits])
        self.check_sides = np.array([each.pauli != "X" for each in operators], dtype=np.int64)
        self.sides = self.check_sides[self.checks]
        self.labels = [pack_columns(self._rows([each.qubits for each in layout.logicals[basis]])) for basis in "ZX"]
        """For each side and qubit, the observables that an error flips."""
        self.commute = layout.checks_commute

    def split(self, times: Indices) -> list[list[int]]:
        return [own.tolist() for own in np.split(times, self.starts[1:])]

    @cached_property
    def meetings(self) -> tuple[Indices, Indices]:
        """All ordered pairs of gates on one qubit."""
        count = len(self.qubits)
        on = scipy.sparse.csr_matrix((np.ones(count, np.int8), (np.arange(count), self.qubits)))
        pairs = (on @ on.T).tocsr()
        pairs.sort_indices()
        return np.repeat(np.arange(count), np.diff(pairs.indptr)), pairs.indices.astype(np.int64)

    def ranks(self, times: Indices) -> Indices:
        """The place of each gate in its check's sequence."""
        ranks = np.empty(len(times), np.int64)
        ranks[np.lexsort((times, self.checks))] = np.arange(len(times)) - self.starts[self.checks]
        return ranks

    def faults(self, times: Indices, side: int) -> Faults:
        """A hook on one qubit, or on all but one, is a data error and so is not listed again."""
        count, height, ranks = len(times), len(self.sizes), self.ranks(times)
        own, other = self.meetings
        own, other = own[self.sides[other] != side], other[self.sides[other] != side]
        rows = self.checks[other] + height * (times[other] < times[own])
        errors = from_entries(rows, own, (2 * height, count))  # On each gate's qubit, just before that gate.
        in_sequence = np.argsort(self.starts[self.checks] + ranks)
        hooks = np.flatnonzero((self.sides == side) & (ranks >= 2) & (ranks <= self.sizes[self.checks] - 2))
        lengths = self.sizes[self.checks[hooks]] - ranks[hooks]
        owners = np.repeat(np.arange(len(hooks)), lengths)
        spread = in_sequence[
            (self.starts[self.checks] + ranks)[hooks][owners]
            + np.arange(len(owners))
            - (np.cumsum(lengths) - lengths)[owners]
        ]
        data = np.flatnonzero(self.sides != side)
        # A qubit that no check of the other side meets still has errors.
        unseen = np.unique(self.qubits, return_index=True)[1]
        data = np.append(data, unseen[~np.isin(self.qubits[unseen], self.qubits[data])])
        sums = from_entries(
            np.append(data, spread),
            np.append(np.arange(len(data)), len(data) + owners),
            (count, len(data) + len(hooks)),
        )
        events, watchers = binary(errors @ sums), np.flatnonzero(self.check_sides != side)
        now, later = (self._stabilizers[side] @ part for part in (events[:height], events[height:]))
        now, later = binary(now), binary(later)
        is_late = np.diff(now.indptr) == 0
        now, later = binary(now + _masked(later, is_late)), _masked(later, ~is_late)
        wrong = self._stabilizers[side][:, watchers]
        kinds = np.append(np.diff(later.indptr)[: len(data)] > 0, np.repeat([2, 3], [len(hooks), len(watchers)]))
        labels = xor_over_columns(sums, self.labels[side][self.qubits])
        return Faults(
            now=binary(scipy.sparse.hstack([now, wrong])),
            later=binary(scipy.sparse.hstack([later, wrong])),
            labels=np.vstack([labels, np.zeros((len(watchers), labels.shape[1]), np.uint64)]),
            gates=np.concatenate([data, hooks, in_sequence[self.starts[watchers]]]),
            kinds=kinds.astype(np.int64),
        )

    def chances(self, faults: Faults, times: Indices, period: int) -> Floats:
        """Roughly each fault's probability under uniform noise, over p. Only the idle steps depend on the order."""
        gate, idle = 8 / 15, 2 / 3
        degrees, spans = (
            np.bincount(self.qubits, minlength=self.n),
            np.maximum.reduceat(times, self.starts) - np.minimum.reduceat(times, self.starts) + 1,
        )
        qubits, checks, is_data = self.qubits[faults.gates], self.checks[faults.gates], faults.kinds < 2
        whole = (gate * degrees + idle * (period - degrees))[qubits]
        others = np.bincount(qubits[is_data], minlength=self.n)[qubits] - 1
        waits = idle * (spans - self.sizes)[checks]
        choices = [
            whole - gate * others,
            gate,
            gate + waits / np.maximum(self.sizes[checks] - 1, 1),
            2 + gate / 2 * self.sizes[checks] + waits,
        ]
        return np.asarray(np.choose(faults.kinds, choices), dtype=np.float64)

    @cached_property
    def _stabilizers(self) -> list[Sparse]:
        """For each side, the detectors by the checks. They differ in a subsystem code."""
        layout, matrices = self.layout, []
        products = (
            [(index,) for index in range(len(self.sizes))]
            if layout.stabilizers is None
            else [each.checks for each in layout.stabilizers]
        )
        for side in (0, 1):
            own = [factors for factors in products if self.check_sides[factors[0]] != side]
            matrices.append(self._rows(own, len(self.sizes)))
        return matrices

    def _rows(self, rows: list[tuple[int, ...]], width: int | None = None) -> Sparse:
        owners = [index for index, row in enumerate(rows) for _ in row]
        return from_entries(owners, [entry for row in rows for entry in row], (len(rows), width or self.n))


def window(faults: Faults, rounds: int) -> tuple[Problem, Indices]:
    """The faults whose detectors lie within some rounds, and which of one round's each is. It bounds from above."""
    height, count = faults.now.shape
    within = np.flatnonzero(np.diff(faults.later.indptr) == 0)
    sources = np.concatenate([np.tile(np.arange(count), rounds - 1), within])
    starts = np.repeat(np.arange(rounds), [count] * (rounds - 1) + [len(within)])
    now, later = faults.now[:, sources], faults.later[:, sources]
    columns = entry_columns(now), entry_columns(later)
    rows = now.indices + height * starts[columns[0]], later.indices + height * (starts[columns[1]] + 1)
    checks = from_entries(np.concatenate(rows), np.concatenate(columns), (height * rounds, len(sources)))
    return Problem(checks, faults.labels[sources]), sources


def _masked(matrix: Sparse, columns: Indices) -> Sparse:
    masked = matrix.copy()
    masked.data *= columns[entry_columns(matrix)].astype(np.uint8)
    return binary(masked)


def collapsed(faults: Faults) -> Problem:
    """The faults with all rounds added up. It bounds from below, for any number of rounds."""
    return Problem(binary(faults.now + faults.later), faults.labels).merged()[0]


def window_bounds(faults: Faults, rounds: int, symmetries: Sequence[Indices]) -> tuple[Bounds, Indices]:
    """`window`, ready for the exact search. `symmetries` are permutations of the gates, and need not hold."""
    problem, sources = window(faults, rounds)
    rest = 4 * np.cumsum(np.diff(sources, prepend=0) < 0) + faults.kinds[sources]
    names = faults.gates[sources] * 4 * rounds + rest
    order, moved = np.argsort(names), [each[faults.gates[sources]] * 4 * rounds + rest for each in symmetries]
    images = [order[np.searchsorted(names[order], each)] for each in moved if np.isin(each, names).all()]
    return Bounds(problem, [np.arange(problem.height) % max(faults.now.shape[0], 1)], images), sources
