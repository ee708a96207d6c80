"""The deformed code as a code of its own."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import stim

from ...core import InputError
from ...core.gf2 import from_support, to_array
from ...core.values import digest
from ..codes.code import Code, Layout, Operator, Schedule
from ..orders.coloured import coloured_schedule
from ._deformation import Deformation
from ._plan import plan_measurement
from ._target import read_target

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, repr=False)
class DeformedCode:
    """A code in which one logical operator has become a product of checks. `deform_code` makes one.

    Its qubits are those of the blocks and then one for each edge. Its checks are those of the blocks, one for each
    qubit of the operator, and those of the cycles. It is CSS unless the operator has a Y or mixes X and Z.

    >>> from demforge.circuits import bb_code, deform_code
    >>> code = deform_code(bb_code("bb72"), "X0")
    >>> code.k, code.operator.weight, code.hx.shape[1] == 72 + len(code.edges)
    (11, 6, True)
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = False

    _deformation: Deformation

    def __repr__(self) -> str:
        return f"<DeformedCode n={self.n}, k={self.k}, added_qubits={self.added_qubits}>"

    @property
    def n(self) -> int:
        return self._deformation.edge_qubits.stop

    @property
    def k(self) -> int:
        return self._deformation.blocks.k - 1

    @property
    def distance(self) -> int | None:
        """Not known until `demforge.distance` proves it."""
        return None

    @property
    def operator(self) -> stim.PauliString:
        """The operator that is measured, on the qubits of the blocks."""
        return _pauli_string(self._deformation.graph.operator, self._deformation.blocks.n)

    @property
    def edges(self) -> list[tuple[int, int]]:
        """For each edge qubit, the two qubits of the operator that it joins."""
        graph = self._deformation.graph
        return [(graph.operator.qubits[first], graph.operator.qubits[second]) for first, second in graph.edges]

    @property
    def added_qubits(self) -> int:
        """The edges, and an ancilla for each new check."""
        graph = self._deformation.graph
        return len(graph.edges) + len(graph.operator.qubits) + len(graph.cycles)

    @property
    def stabilizers(self) -> list[stim.PauliString]:
        """All of its checks."""
        return [_pauli_string(check.operator, self.n) for check in self.layout.checks]

    @property
    def hx(self) -> NDArray[np.uint8]:
        """The X checks, if it is CSS."""
        return self._matrix("X")

    @property
    def hz(self) -> NDArray[np.uint8]:
        """The Z checks, if it is CSS."""
        return self._matrix("Z")

    @cached_property
    def labels(self) -> Mapping[str, str]:
        return {"c": "deformed", "h": digest(repr([tuple(check.operator) for check in self.layout.checks]))}

    @property
    def layout(self) -> Layout:
        return self._deformation.layout

    @cached_property
    def schedule(self) -> Schedule:
        """For a memory of this code alone."""
        return coloured_schedule(self.layout)

    def _require_css(self, needer: str) -> None:
        if self._deformation.graph.operator.pauli not in ("X", "Z"):
            raise InputError(f"{needer} needs a CSS code, and this one measures a mixed operator; see its stabilizers")

    def _matrix(self, pauli: str) -> NDArray[np.uint8]:
        self._require_css(f"h{pauli.lower()}")
        operators = (check.operator for check in self.layout.checks)
        return to_array([from_support(each.qubits) for each in operators if each.pauli == pauli], self.n)


def deform_code(code: Code, measure: str | os.PathLike[str] | stim.PauliString, *, blocks: int = 1) -> DeformedCode:
    """The code that measures a logical operator, with as few edges as a search finds that lose no distance.

    The arguments are those of `measurement_circuit`. A circuit with gates may need more edges against its hook errors,
    and `MeasurementExperiment.deformed_code` has those too.

    >>> from demforge import RotatedSurfaceCode, distance
    >>> joined = deform_code(RotatedSurfaceCode(3), "X0*X1", blocks=2)
    >>> joined.n, joined.k, distance(joined).upper
    (25, 1, 3)
    """
    target = read_target(code, measure, blocks)
    return DeformedCode(Deformation(target.blocks, plan_measurement(target, None).graph))


def _pauli_string(operator: Operator, n: int) -> stim.PauliString:
    string = stim.PauliString(n)
    for letter, qubit in operator.factors:
        string[qubit] = letter
    return string
