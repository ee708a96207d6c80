"""Where in a circuit the errors of a witness happen, in words."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import stim

_LINE = re.compile(r"^ *(?:REPEAT (\d+) \{|(\})|M(?!PAD)\w*(?:\(.*\))? (.*))", re.MULTILINE)


def locate_faults(circuit: stim.Circuit, errors: Sequence[str]) -> tuple[str, ...]:
    """For each error, given by its targets, one fault that causes it."""
    wanted = stim.DetectorErrorModel("\n".join(f"error(0.5) {targets}" for targets in errors))
    explained = circuit.explain_detector_error_model_errors(dem_filter=wanted, reduce_to_one_representative_error=True)
    places = {
        frozenset(str(term.dem_target) for term in each.dem_error_terms): each.circuit_error_locations
        for each in explained
    }
    found = [next(iter(places.get(frozenset(targets.split()), ())), None) for targets in errors]
    return tuple(_describe(circuit, place) if place else "a fault that Stim does not locate" for place in found)


def _describe(circuit: stim.Circuit, place: Any) -> str:
    block, measured = circuit, Counter[str]()
    for frame, inner in zip(place.stack_frames, [*place.stack_frames[1:], None], strict=True):
        measured.update(_measurements(block[: frame.instruction_offset]))
        if inner is not None:
            block = block[frame.instruction_offset].body_copy()
            passes = inner.iteration_index
            measured.update({name: passes * count for name, count in _measurements(block).items()})
    targets = [each.gate_target for each in place.instruction_targets.targets_in_range]
    qubits = [target.qubit_value for target in targets if target.qubit_value is not None]
    fault = "*".join(
        f"{each.gate_target.pauli_type}{each.gate_target.qubit_value}" for each in place.flipped_pauli_product
    )
    gate = place.instruction_targets.gate
    if not stim.gate_data(gate).produces_measurements:
        gate += _neighbour(block, place.stack_frames[-1].instruction_offset, set(qubits))
    on = f" on qubit{'s' * (len(qubits) > 1)} {', '.join(map(str, qubits))}" * bool(qubits)
    when = f"round {max(measured.values(), default=0) + 1}, tick {place.tick_offset}"
    return f"{fault or 'a wrong result'} from {gate}{on}, in {when}"


def _measurements(block: stim.Circuit) -> Counter[str]:
    """How often each qubit or product is measured."""
    counts, factors = Counter[str](), [1]
    for loop, end, targets in _LINE.findall(str(block.without_tags())):
        if loop:
            factors.append(factors[-1] * int(loop))
        elif end:
            factors.pop()
        else:
            counts.update(dict.fromkeys(targets.replace("!", "").split(), factors[-1]))
    return counts


def _neighbour(block: stim.Circuit, offset: int, qubits: set[int]) -> str:
    """The operation on the same qubits that some noise follows within its tick, or else precedes."""
    for word, places in (("after", range(offset - 1, -1, -1)), ("before", range(offset + 1, len(block)))):
        for item in map(block.__getitem__, places):
            if item.name in ("TICK", "REPEAT"):
                break
            gate = stim.gate_data(item.name)
            if (gate.is_unitary or gate.is_reset or gate.produces_measurements) and any(
                target.qubit_value in qubits for target in item.targets_copy()
            ):
                return f" {word} {item.name}"
    return " while idle"
