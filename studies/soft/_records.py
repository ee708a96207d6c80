"""What a wrong reading of each result does: to detectors and observables, and through feedback to later results."""

from collections.abc import Iterator

import numpy as np
import scipy.sparse
import stim

from ...core import InputError
from ...core.circuit_text import Block, Instruction, Loop, count_records, parse_line, to_block
from ...core.sparse import Mask, Sparse, binary, from_entries

_RECORDS_AT_ONCE = 1024


def unrolled(circuit: stim.Circuit) -> Iterator[tuple[int, Instruction]]:
    """Each instruction as it runs, with the number of records before it."""
    records = 0
    for each in _instructions(to_block(circuit)):
        yield records, each
        records += count_records(each)


def _instructions(block: Block) -> Iterator[Instruction]:
    for item in block:
        if isinstance(item, Loop):
            body = list(_instructions(item.body))
            for _ in range(item.repetitions):
                yield from body
        else:
            yield from map(parse_line, item)


def noisy_results(circuit: stim.Circuit) -> Mask:
    """Whether each record has a probability of flipping."""
    is_noisy = np.zeros(circuit.num_measurements, dtype=np.bool_)
    for start, each in unrolled(circuit):
        if count := count_records(each):
            is_noisy[start : start + count] = float(each.arguments[1:-1] or 0) > 0
    return is_noisy


def parities(circuit: stim.Circuit) -> Sparse:
    """Detectors and then observables, by the records of which they are parities."""
    rows, columns, detectors, count = list[int](), list[int](), 0, circuit.num_detectors
    for records, each in unrolled(circuit):
        if each.name == "DETECTOR":
            row, detectors = detectors, detectors + 1
        elif each.name == "OBSERVABLE_INCLUDE":
            row = count + int(each.arguments[1:-1])
        else:
            continue
        for target in each.targets.split():
            if not target.startswith("rec"):
                raise InputError(
                    f"observable {row - count} includes the Pauli {target}, which no reading shows; measure it, as "
                    "with MPP[noiseless], and include the result"
                )
            rows.append(row)
            columns.append(records + int(target[4:-1]))
    shape = count + circuit.num_observables, circuit.num_measurements
    return from_entries(np.array(rows, dtype=np.int64), np.array(columns, dtype=np.int64), shape)


def feedback_flips(circuit: stim.Circuit) -> Sparse:
    """Records by records: the later results that flip when gates are handed the wrong value of an earlier one."""
    size = circuit.num_measurements
    controls = sorted(
        {
            records + int(target[4:-1])
            for records, each in unrolled(circuit)
            if _has_feedback(each)
            for target in each.targets.split()
            if target.startswith("rec")
        }
    )
    flips = binary((size, size))
    for start in range(0, len(controls), _RECORDS_AT_ONCE):
        own = controls[start : start + _RECORDS_AT_ONCE]
        rows, lanes = scipy.sparse.coo_matrix(_simulate(circuit.without_noise(), own)).nonzero()
        flips = binary(flips + from_entries(rows.astype(np.int64), np.array(own)[lanes], (size, size)))
    return flips


def _has_feedback(instruction: Instruction) -> bool:
    return "rec[" in instruction.targets and instruction.name not in ("DETECTOR", "OBSERVABLE_INCLUDE")


def _simulate(circuit: stim.Circuit, controls: list[int]) -> Mask:
    """The flips of all results, with a lane for each control, in which the Paulis that it controls are toggled."""
    lanes, qubits = {record: lane for lane, record in enumerate(controls)}, circuit.num_qubits
    simulator = stim.FlipSimulator(batch_size=len(lanes), num_qubits=qubits, disable_stabilizer_randomization=True)
    for records, each in unrolled(circuit):
        if not _has_feedback(each):
            simulator.do(stim.Circuit(f"{each.name}{each.arguments} {each.targets}"))
            continue
        words = each.targets.split()
        for pair in zip(words[::2], words[1::2], strict=True):
            simulator.do(stim.Circuit(" ".join((each.name, *pair))))
            qubit, control = sorted(pair)  # Digits sort before "rec" and "sweep".
            if qubit.isdigit() and control.startswith("rec") and (record := records + int(control[4:-1])) in lanes:
                mask = np.zeros((int(qubit) + 1, len(lanes)), dtype=np.bool_)
                mask[-1, lanes[record]] = True
                simulator.broadcast_pauli_errors(pauli=each.name.removesuffix("CZ").removeprefix("C") or "Z", mask=mask)
    return np.asarray(simulator.get_measurement_flips())
