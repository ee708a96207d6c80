"""Giving a circuit new detectors that are parities of its old ones."""

from collections.abc import Iterator

import numpy as np
import stim

from ._circuit_text import Block, Loop, block_text, detector_line, exact_text, lookbacks, parse_line, to_block
from ._dem_text import arguments_text
from ._error_model import ErrorModel
from ._operations import count_records
from ._sparse import Sparse, binary, column_lists, from_entries, selection


def with_mapped_detectors(circuit: stim.Circuit, detector_map: Sparse, mapped: ErrorModel) -> str:
    """The text of the circuit with the detectors of `mapped`, which the map makes from the circuit's own.

    A new detector may span the whole experiment, so all of them stand at the end. Loops stay as they are.
    """
    count = circuit.num_detectors
    if detector_map.shape[0] == count and (detector_map != selection(np.arange(count), count)).nnz == 0:
        return exact_text(circuit)
    block, lines = to_block(circuit), []
    if origin := _final_origin(circuit):
        lines.append("SHIFT_COORDS" + arguments_text(tuple(0 - value for value in origin)))
    total = circuit.num_measurements
    records = column_lists(binary(_records(block) @ detector_map.T))
    for rows, position, tag in zip(records, mapped.coordinates, mapped.tags, strict=True):
        lines.append(detector_line(tag, arguments_text(position), [row - total for row in rows]))
    return block_text([*_without_detectors(block), lines])


def _without_detectors(block: Block) -> Block:
    return [
        item._replace(body=_without_detectors(item.body))
        if isinstance(item, Loop)
        else [line for line in item if not line.startswith("DETECTOR")]
        for item in block
    ]


def _records(block: Block) -> Sparse:
    """Measurements by detectors."""
    rows: list[int] = []
    columns: list[int] = []
    measured = declared = 0
    for line in _unrolled(block):
        if line.startswith("DETECTOR"):
            rows += [measured + back for back in lookbacks(parse_line(line).targets)]
            columns += [declared] * (len(rows) - len(columns))
            declared += 1
        else:
            measured += count_records(line)
    return from_entries(rows, columns, (measured, declared))


def _unrolled(block: Block) -> Iterator[str]:
    for item in block:
        if isinstance(item, Loop):
            for _ in range(item.repetitions):
                yield from _unrolled(item.body)
        else:
            yield from item


def _final_origin(circuit: stim.Circuit) -> list[float]:
    """The sum of the circuit's coordinate shifts, read off a detector at the origin."""
    probe = circuit + stim.Circuit("DETECTOR" + arguments_text((0.0,) * 16))
    origin: list[float] = probe.get_detector_coordinates(circuit.num_detectors)[circuit.num_detectors]
    while origin and origin[-1] == 0:
        origin.pop()
    return origin
