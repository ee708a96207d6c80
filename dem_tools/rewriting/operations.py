"""A circuit's noiseless operations as one table, with its loops unrolled, for following Paulis back in time.

An operation is a run of rows, one for each of its qubits. A Pauli is two bits: 1 for X, 2 for Z and 3 for Y.
"""

import functools

import numpy as np
import stim
from numpy.typing import NDArray

from ...core.circuit_text import Block, Loop, parse_line
from ...core.limits import require_within

KIND, QUBIT, DETAIL, LEAD = range(4)
"""The columns. LEAD counts the rows back to the first row of the operation."""
UNITARY, MEASURE, RESET, ROTATE, FEEDBACK, RECORD = range(6)
"""The kinds. DETAIL is a Pauli, or for UNITARY the result of `_backward_map`. FEEDBACK has 4 * lookback added.

ROTATE is a quarter turn about a Pauli product, and RECORD is a result that measures nothing, such as a herald.
"""

_PAULIS = {"X": 1, "Z": 2, "Y": 3}
_RECORDS = frozenset(("MPAD", "HERALDED_ERASE", "HERALDED_PAULI_CHANNEL_1"))
RECORDING = ("M", "HERALDED_")
"""How the names of the instructions with results begin, and no others."""


class Operations:
    """The table of a block, and how many rows and records each of its runs and loop bodies takes."""

    def __init__(self, block: Block) -> None:
        self._sizes: dict[int, tuple[int, int]] = {}
        self.table = self._block_table(block)

    def size(self, part: Block | list[str]) -> tuple[int, int]:
        """The rows and the records of one pass through a part of the block."""
        return self._sizes[id(part)]

    def _block_table(self, block: Block) -> NDArray[np.int32]:
        tables: list[NDArray[np.int32]] = [np.zeros((0, 4), dtype=np.int32)]
        for item in block:
            table = self._block_table(item.body) if isinstance(item, Loop) else self._noted(item, _run_table(item))
            repetitions = item.repetitions if isinstance(item, Loop) and len(table) else 1
            # A row takes several words of memory, where the limit counts one.
            require_within("UNROLLED", 5 * len(table) * repetitions, "the circuit unrolls to the work of {} targets")
            tables.append(np.tile(table, (repetitions, 1)))
        return self._noted(block, np.concatenate(tables))

    def _noted(self, part: Block | list[str], table: NDArray[np.int32]) -> NDArray[np.int32]:
        self._sizes[id(part)] = len(table), int(makes_record(table).sum())
        return table


def makes_record(table: NDArray[np.int32]) -> NDArray[np.bool_]:
    """The first rows of the operations that have a result."""
    result: NDArray[np.bool_] = ((table[:, KIND] == MEASURE) | (table[:, KIND] == RECORD)) & (table[:, LEAD] == 0)
    return result


def count_records(line: str) -> int:
    """The number of results of one instruction."""
    if not line.startswith(RECORDING):
        return 0
    name, _, _, targets = parse_line(line)
    return len(targets.split()) // _arity(name)


@functools.cache
def _arity(name: str) -> int:
    return 2 if stim.gate_data(name).is_two_qubit_gate else 1


def _run_table(lines: list[str]) -> NDArray[np.int32]:
    cells: list[int] = []
    for line in lines:
        if not line.startswith(("DETECTOR", "DEPOLARIZE")):
            name, _, _, targets = parse_line(line)
            cells += _cells(name, targets.replace("!", ""))
    return np.array(cells, dtype=np.int32).reshape(-1, 4)


def _cells(name: str, targets: str) -> list[int]:
    if name in _RECORDS:
        return [RECORD, 0, 0, 0] * len(targets.split())
    if name in ("MPP", "SPP", "SPP_DAG"):
        kind = MEASURE if name == "MPP" else ROTATE
        factors = (enumerate(product.split("*")) for product in targets.split())
        return [cell for each in factors for lead, at in each for cell in (kind, int(at[1:]), _PAULIS[at[0]], lead)]
    pattern, arity = _pattern(name)
    if not pattern:
        return []
    words = targets.split()
    if "[" in targets:
        pairs = zip(words[::2], words[1::2], strict=True)
        return [cell for pair in pairs for cell in _classically_controlled(name, pair)]
    cells = pattern * (len(words) // arity)
    stride = len(pattern) // arity  # A qubit of MR takes two rows.
    for start in range(QUBIT, stride, 4):
        cells[start::stride] = map(int, words)
    return cells


def _classically_controlled(name: str, pair: tuple[str, str]) -> list[int]:
    qubits = [place for place in (0, 1) if pair[place].isdigit()]
    if len(qubits) == 2:
        return _cells(name, " ".join(pair))
    if not qubits or not (control := pair[1 - qubits[0]]).startswith("rec"):
        return []  # A sweep bit only flips signs.
    pauli = name[-1] if name.startswith("C") else name[0]  # As in CX, and in XCZ, whose control comes second.
    return [FEEDBACK, int(pair[qubits[0]]), _PAULIS[pauli] - 4 * int(control[4:-1]), 0]


@functools.cache
def _pattern(name: str) -> tuple[list[int], int]:
    """The cells of one application of a gate, with zeros for its qubits, and its number of qubits."""
    gate = stim.gate_data(name)
    arity = 2 if gate.is_two_qubit_gate else 1
    if gate.is_unitary:
        detail = _backward_map(gate.tableau)
        return [cell for lead in range(arity) for cell in (UNITARY, 0, detail, lead)], arity
    pauli = _PAULIS.get(name[-1], _PAULIS["Z"])
    cells = [cell for lead in range(arity) for cell in (MEASURE, 0, pauli, lead)] if gate.produces_measurements else []
    return cells + [RESET, 0, pauli, 0] * gate.is_reset, arity


def _backward_map(tableau: stim.Tableau) -> int:
    """Bit 4i + j says whether component i after the gate comes from component j, in the order x0, z0, x1, z1."""
    inverse = tableau.inverse()
    images = [output(qubit) for qubit in range(len(inverse)) for output in (inverse.x_output, inverse.z_output)]
    return sum(
        _PAULIS.get("IXYZ"[pauli], 0) << 4 * index + 2 * qubit
        for index, image in enumerate(images)
        for qubit, pauli in enumerate(image)
    )
