"""The finest pieces into which detectors of a circuit may be split."""

import functools
import itertools

import numpy as np

from ...core import gf2
from ...core.sparse import Indices
from ..rewriting.operations import QUBIT, Operations, makes_record
from ._regions_kernel import Timeline, find_ancillas, find_conditions, link


class PieceFinder:
    """Splits detectors of one circuit, given by their records in rising order."""

    def __init__(self, operations: Operations) -> None:
        table = operations.table
        previous = np.zeros(len(table), dtype=np.int32)
        is_ancilla = np.zeros(table[:, QUBIT].max(initial=0) + 1, dtype=np.bool_)
        link(table, previous, len(is_ancilla))
        find_ancillas(table, previous, is_ancilla)
        has_record = makes_record(table)
        records_before: Indices = np.cumsum(has_record) - has_record
        self._timeline = Timeline(table, previous, np.flatnonzero(has_record), records_before, is_ancilla)

    def find(self, detectors: list[list[int]]) -> tuple[list[list[list[int]]], int]:
        """The pieces of each, by their first record, and the earliest row of the table that the answer rests on."""
        starts = [0, *itertools.accumulate(map(len, detectors))]
        words = max(map(len, detectors), default=0) // 64 + 1
        conditions = np.zeros((starts[-1], words), dtype=np.uint64)
        splits = np.zeros(len(detectors), dtype=np.bool_)
        records = np.fromiter(itertools.chain.from_iterable(detectors), dtype=np.int64)
        reach = find_conditions(self._timeline, np.array(starts), records, conditions, splits)
        pieces = [[own] for own in detectors]
        for index in np.flatnonzero(splits).tolist():
            places = _partition(conditions[starts[index] : starts[index + 1]].tobytes(), 8 * words)
            pieces[index] = [[detectors[index][place] for place in piece] for piece in places]
        return pieces, reach


@functools.lru_cache(maxsize=4096)
def _partition(conditions: bytes, size: int) -> list[list[int]]:
    """Disjoint solutions of the conditions that cover all records, none of which holds a smaller solution."""
    rows = [int.from_bytes(conditions[start : start + size], "little") for start in range(0, len(conditions), size)]
    count, used = len(rows), 0
    pieces: list[int] = []
    # Each vector of a reduced basis is minimal. Overlapping ones are alternatives, so take a disjoint few at a time.
    while solutions := gf2.null_space(rows + [1 << place for place in gf2.support(used)], count):
        for solution in sorted(solutions, key=int.bit_count):
            if not solution & used:
                pieces.append(solution)
                used |= solution
    return sorted(list(gf2.support(piece)) for piece in pieces)
