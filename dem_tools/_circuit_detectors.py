"""Giving a circuit new detectors that are parities of its old ones."""

from collections.abc import Iterator

import numpy as np
import stim

from ._dem_text import arguments_text, instruction_head
from ._error_model import ErrorModel
from ._sparse import Sparse, binary, column_lists, from_entries, selection


def with_mapped_detectors(circuit: stim.Circuit, detector_map: Sparse, mapped: ErrorModel) -> str:
    """The text of the circuit with the detectors of `mapped`, which the map makes from the circuit's own.

    A new detector may span the whole experiment, so all of them stand at the end. Loops stay as they are.
    """
    count = circuit.num_detectors
    if detector_map.shape[0] == count and (detector_map != selection(np.arange(count), count)).nnz == 0:
        return "".join(line + "\n" for line in _lines(circuit, "", keep_detectors=True))
    lines = list(_lines(circuit, "", keep_detectors=False))
    total = circuit.num_measurements
    origin = _final_origin(circuit)
    if any(origin):
        lines.append("SHIFT_COORDS" + arguments_text(tuple(0 - value for value in origin)))
    records = column_lists(binary(_records(circuit) @ detector_map.T))
    for rows, position, tag in zip(records, mapped.coordinates, mapped.tags, strict=True):
        lines.append(instruction_head("DETECTOR", position, tag) + "".join(f" rec[{row - total}]" for row in rows))
    return "".join(line + "\n" for line in lines)


def _lines(circuit: stim.Circuit, indent: str, *, keep_detectors: bool) -> Iterator[str]:
    for item in circuit:
        if isinstance(item, stim.CircuitRepeatBlock):
            yield f"{indent}{instruction_head('REPEAT', (), item.tag)} {item.repeat_count} {{"
            yield from _lines(item.body_copy(), indent + "    ", keep_detectors=keep_detectors)
            yield indent + "}"
        elif keep_detectors or item.name != "DETECTOR":
            text = str(item)
            if arguments := tuple(item.gate_args_copy()):
                text = instruction_head(item.name, arguments, item.tag) + text.rpartition(")")[2]
            yield indent + text


def _records(circuit: stim.Circuit) -> Sparse:
    """Measurements by detectors."""
    rows: list[int] = []
    columns: list[int] = []
    measured = declared = 0
    for item in circuit.flattened():
        if item.name == "DETECTOR":
            rows += [measured + target.value for target in item.targets_copy()]
            columns += [declared] * (len(rows) - len(columns))
            declared += 1
        else:
            measured += item.num_measurements
    return from_entries(rows, columns, (measured, declared))


def _final_origin(circuit: stim.Circuit) -> list[float]:
    """The sum of the circuit's coordinate shifts, read off a detector at the origin."""
    probe = circuit + stim.Circuit("DETECTOR" + arguments_text((0.0,) * 16))
    origin: list[float] = probe.get_detector_coordinates(circuit.num_detectors)[circuit.num_detectors]
    while origin and origin[-1] == 0:
        origin.pop()
    return origin
