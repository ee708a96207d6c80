"""Codes for the tests of logical operations, and a tableau simulation that knows nothing of the writer."""

import numpy as np
import stim

from demforge.circuits import ColourCode, CssCode, HypergraphProductCode, RotatedSurfaceCode, bb_code

HAMMING = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
GROSS_F = [(power, 0) for power in (0, 1, 2, 3, 6, 7, 8, 9)] + [(power, 3) for power in (1, 5, 7, 11)]
"""The powers of x and y in the operator X(f, 0) of Williamson and Yoder."""


def gross_operator():
    return stim.PauliString("*".join(f"X{6 * x + y}" for x, y in GROSS_F)) * stim.PauliString(144)


def shuffled_matrices(code, seed=0):
    rng, checks = np.random.default_rng(seed), [check.operator for check in code.layout.checks]
    columns = rng.permutation(code.n)
    hx, hz = ([np.isin(columns, qubits) for pauli, qubits in checks if pauli == each] for each in "XZ")
    return CssCode(hx=rng.permutation(np.array(hx, int)), hz=rng.permutation(np.array(hz, int)))


def small_codes():
    """Each with a quick gate order."""
    return {
        "surface": (RotatedSurfaceCode(3), None),
        "toric": (bb_code("toric", size=4), None),
        "bb72": (bb_code("bb72"), None),
        "colour": (ColourCode(5), "colouring"),
        "product matrices": (shuffled_matrices(HypergraphProductCode(h1=HAMMING)), "colouring"),
        "steane matrices": (CssCode(hx=HAMMING, hz=HAMMING), "colouring"),
    }


def string(pauli, qubits, shift=0):
    return stim.PauliString("*".join(f"{pauli}{qubit + shift}" for qubit in qubits))


class Run:
    """The rounds of a circuit with ideal ends, on blocks whose logical qubits are entangled with spare qubits."""

    def __init__(self, circuit, code, *, blocks, seed):
        lines = list(circuit.without_noise().flattened())
        ticks = [index for index, line in enumerate(lines) if line.name == "TICK"]
        self.simulator, shifts = stim.TableauSimulator(seed=seed), range(0, blocks * code.n, code.n)
        self.checks = [string(*check.operator, shift) for shift in shifts for check in code.layout.checks]
        self.logicals = {
            basis: [string(*each, shift) for shift in shifts for each in code.layout.logicals[basis]] for basis in "XZ"
        }
        self.spares = {
            basis: [string(basis, [circuit.num_qubits + index]) for index in range(blocks * code.k)] for basis in "XZ"
        }
        pairs = [
            own * spare for basis in "XZ" for own, spare in zip(self.logicals[basis], self.spares[basis], strict=True)
        ]
        for operator in (*self.checks, *pairs):
            self.simulator.measure_observable(operator)
        self.start, self.last_results, self.observables = self.simulator.copy(), {}, {}
        for line in lines[ticks[0] : ticks[-1]]:
            if line.name == "OBSERVABLE_INCLUDE":
                record = self.simulator.current_measurement_record()
                index = int(line.gate_args_copy()[0])
                parity = sum(record[target.value] for target in line.targets_copy())
                self.observables[index] = (self.observables.get(index, 0) + parity) % 2
            elif line.name != "DETECTOR":
                self.simulator.do(line)
            if line.name in ("M", "MX", "MPP"):
                groups = line.target_groups()
                results = self.simulator.current_measurement_record()[-len(groups) :]
                self.last_results |= {
                    own[0].value: bit for own, bit in zip(groups, results, strict=True) if len(own) == 1
                }

    def keeps(self, before, after=None):
        """Whether an operator's value at the start is fixed, and is that of another, or its own, at the end."""
        value = self.start.peek_observable_expectation(before)
        return value != 0 and value == self.simulator.peek_observable_expectation(before if after is None else after)
