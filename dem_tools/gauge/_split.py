"""Splitting the detectors of whole stabilizers into those of their gauge factors (Higgott and Breuckmann, Sec. V B)."""

import itertools
import re
import warnings
from collections.abc import Container

import stim

from ...core import InputError
from ...core.circuit_text import Block, Loop, block_text, detector_line, lookbacks, parse_line, to_block
from ...core.tags import Piece, take_pieces, with_pieces
from ..model.error_model import derive_dem
from ..rewriting.operations import Operations, count_records
from ._leaks import Line, leaking_lines


def split_detectors(circuit: stim.Circuit) -> stim.Circuit:
    """Splits each detector as finely as the circuit's schedule allows, and tags the pieces for `merge_detectors`.

    It needs no tags or hints. If nothing splits, it warns and returns an equal circuit.

    >>> print(split_detectors(stim.Circuit('''
    ...     MPP X0*X1 X2*X3
    ...     MPP X0*X1 X2*X3
    ...     DETECTOR rec[-4] rec[-3] rec[-2] rec[-1]
    ... ''')))
    MPP X0*X1 X2*X3 X0*X1 X2*X3
    DETECTOR[gauge=0:0/2] rec[-4] rec[-2]
    DETECTOR[gauge=0:1/2] rec[-3] rec[-1]
    """
    if not isinstance(circuit, stim.Circuit):
        raise InputError("splitting needs a circuit, because an error model has lost the single gauge outcomes")
    block = to_block(circuit)
    operations = Operations(block)
    derive_dem(circuit.without_noise())  # The pieces of a random detector would mean nothing.
    splitter = _Splitter(block, operations, whole=())
    rewritten, _ = splitter.rewrite(block, row=0, record=0)
    if splitter.has_split and (leaking := leaking_lines(block, rewritten, circuit)):
        warnings.warn(
            "the detectors that are linked to an observable stay whole, because their pieces would add up to one",
            stacklevel=2,
        )
        splitter = _Splitter(block, operations, whole=leaking)
        rewritten, _ = splitter.rewrite(block, row=0, record=0)
    if not splitter.has_split:
        warnings.warn(
            "nothing to split: no detector is a product of gauge outcomes that are fixed one by one", stacklevel=2
        )
        return circuit.copy()
    return stim.Circuit(block_text(rewritten))


class _Splitter:
    def __init__(self, block: Block, operations: Operations, *, whole: Container[Line]) -> None:
        from ._pieces import PieceFinder

        self.has_split = False
        self._operations = operations
        self._whole = whole
        self._finder = PieceFinder(operations)
        # A stabilizer is named for its line, so that the passes of a loop can be equal.
        tags = re.findall(r"^ *DETECTOR\[([^\]]*)\]", block_text(block), re.MULTILINE)
        self._next_name = 1 + max((piece.stabilizer for tag in tags for piece in take_pieces(tag)[0] or ()), default=-1)
        self._first_names: dict[int, int] = {}

    def rewrite(self, block: Block, *, row: int, record: int) -> tuple[Block, float]:
        """Splits one pass through a block that starts at this row and record. Also gives the earliest row consulted."""
        result: Block = []
        reach = float("inf")
        for item in block:
            part, repetitions = (item.body, item.repetitions) if isinstance(item, Loop) else (item, 1)
            items, earliest = self._loop(item, row, record) if isinstance(item, Loop) else self._run(item, record)
            result += items
            reach = min(reach, earliest)
            rows, records = self._operations.size(part)
            row, record = row + repetitions * rows, record + repetitions * records
        return result, reach

    def _loop(self, loop: Loop, row: int, record: int) -> tuple[Block, float]:
        """Once a pass consults nothing before the loop, all later passes split as it does."""
        rows, records = self._operations.size(loop.body)
        loops: list[Loop] = []
        reach = float("inf")
        for done in range(loop.repetitions):
            body, earliest = self.rewrite(loop.body, row=row + done * rows, record=record + done * records)
            reach, is_steady = min(reach, earliest), earliest >= row or rows == 0
            count = loop.repetitions - done if is_steady else 1
            if loops and loops[-1].body == body:
                count += loops.pop().repetitions
            loops.append(Loop(loop.tag, count, body))
            if is_steady:
                break
        return [item for each in loops for item in (each.body if each.repetitions == 1 < len(loops) else [each])], reach

    def _run(self, lines: list[str], record: int) -> tuple[Block, float]:
        found = []
        for index, line in enumerate(lines):
            if not line.startswith("DETECTOR"):
                record += count_records(line)
            elif take_pieces((detector := parse_line(line)).tag)[0] is None and (id(lines), index) not in self._whole:
                found.append((index, detector, record, sorted(record + back for back in lookbacks(detector.targets))))
        if not found:
            return [lines], float("inf")
        if id(lines) not in self._first_names:
            self._first_names[id(lines)] = self._next_name
            self._next_name += len(found)
        all_pieces, reach = self._finder.find([records for *_, records in found])

        # Stabilizers may share a gauge factor. Its detector is written once, and names them all.
        split = {tuple(piece) for pieces in all_pieces if len(pieces) > 1 for piece in pieces}
        owners: dict[tuple[int, ...], list[Piece]] = {}
        for name, pieces in enumerate(all_pieces, self._first_names[id(lines)]):
            for place, piece in enumerate(map(tuple, pieces)):
                if piece in split:
                    owners.setdefault(piece, []).append(Piece(name, place, len(pieces)))
        result = [[line] for line in lines]
        for (index, detector, now, _), pieces in zip(found, all_pieces, strict=True):
            if tuple(pieces[0]) in split:
                self.has_split = True
                result[index] = [
                    detector_line(with_pieces(detector.tag, names), detector.arguments, [at - now for at in piece])
                    for piece in pieces
                    if (names := owners.pop(tuple(piece), None))
                ]
        return [list(itertools.chain.from_iterable(result))], reach
