"""Giving a circuit new detectors that are parities of its old ones."""

import numpy as np
import stim

from ...core.circuit_text import (
    Block,
    Loop,
    arguments_text,
    block_text,
    detector_line,
    exact_text,
    lookbacks,
    parse_line,
    to_block,
)
from ...core.sparse import Indices, Sparse, binary, column_lists, from_entries, selection
from ..model.error_model import ErrorModel
from .operations import RECORDING, count_records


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
    rows, weights, measured = _detectors(block)
    return from_entries(rows, np.repeat(np.arange(len(weights)), weights), (measured, len(weights)))


def _detectors(block: Block) -> tuple[Indices, Indices, int]:
    """The records of all detectors, counted from the block's start, how many each has, and the block's results."""
    rows: list[Indices] = [np.zeros(0, dtype=np.int64)]
    weights = rows.copy()
    measured = 0
    for item in block:
        own_rows, own_weights, step = _detectors(item.body) if isinstance(item, Loop) else _run_detectors(item)
        passes = item.repetitions if isinstance(item, Loop) else 1
        if len(own_weights):
            rows.append((measured + step * np.arange(passes)[:, None] + own_rows).ravel())
            weights.append(np.tile(own_weights, passes))
        measured += step * passes
    return np.concatenate(rows), np.concatenate(weights), measured


def _run_detectors(lines: list[str]) -> tuple[Indices, Indices, int]:
    rows: list[int] = []
    weights: list[int] = []
    measured = 0
    for line in lines:
        if line.startswith(RECORDING):
            measured += count_records(line)
        elif line.startswith("DETECTOR"):
            own = lookbacks(parse_line(line).targets)
            rows += [measured + back for back in own]
            weights.append(len(own))
    return np.array(rows, dtype=np.int64), np.array(weights, dtype=np.int64), measured


def _final_origin(circuit: stim.Circuit) -> list[float]:
    """The sum of the circuit's coordinate shifts, read off a detector at the origin."""
    probe = circuit + stim.Circuit("DETECTOR" + arguments_text((0.0,) * 16))
    origin: list[float] = probe.get_detector_coordinates(circuit.num_detectors)[circuit.num_detectors]
    while origin and origin[-1] == 0:
        origin.pop()
    return origin
