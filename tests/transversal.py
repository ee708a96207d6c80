"""Circuits with transversal CNOTs, written here so that the compiler is tried on another writer's detectors."""

import numpy as np
import stim


def transversal_circuit(hx, hz, logical, *, blocks, steps, p):
    """A Z experiment with faulty measurements. Each step is a round of checks and then its (control, target) gates."""
    n, checks = hx.shape[1], [("X", row) for row in hx] + [("Z", row) for row in hz]
    data = np.arange(blocks * n).reshape(blocks, n)
    circuit, count = stim.Circuit(), 0
    circuit.append("R", data.ravel())
    # The records whose sum each check of each block should repeat. The first X checks are random.
    expected = [[None if pauli == "X" else set() for pauli, _ in checks] for _ in range(blocks)]

    def compare(records, earlier):
        if earlier is not None:
            circuit.append("DETECTOR", [stim.target_rec(index - count) for index in records ^ earlier])

    for gates in steps:
        circuit.append("DEPOLARIZE1", data.ravel(), p)
        for block, index in np.ndindex(blocks, len(checks)):
            pauli, row = checks[index]
            circuit += stim.Circuit(f"MPP({p}) " + "*".join(f"{pauli}{qubit}" for qubit in data[block, row > 0]))
            count += 1
            compare({count - 1}, expected[block][index])
            expected[block][index] = {count - 1}
        for control, target in gates:
            circuit.append("CX", pairs := data[[control, target]].T.ravel())
            circuit.append("DEPOLARIZE2", pairs, p)
            for index, (pauli, _) in enumerate(checks):
                changed, other = (control, target) if pauli == "X" else (target, control)
                expected[changed][index] = expected[changed][index] ^ expected[other][index]
    circuit.append("M", data.ravel(), p)
    records, count = count + data, count + data.size
    for block in range(blocks):
        for index, row in enumerate(hz):
            compare(set(records[block, row > 0].tolist()), expected[block][len(hx) + index])
        flips = [stim.target_rec(index - count) for index in records[block, logical > 0].tolist()]
        circuit.append("OBSERVABLE_INCLUDE", flips, block)
    return circuit


def surface_matrices(size):
    """The checks and a Z logical of the rotated surface code."""
    rows = {"X": [], "Z": []}
    for x, y in np.ndindex(size + 1, size + 1):
        face = np.zeros((size + 2, size + 2), dtype=np.uint8)
        face[x : x + 2, y : y + 2] = 1
        pauli = "XZ"[(x + y) % 2]
        if 0 < (y if pauli == "X" else x) < size:
            rows[pauli].append(face[1:-1, 1:-1].ravel())
    return np.array(rows["X"]), np.array(rows["Z"]), np.repeat(np.arange(size) == 0, size)
