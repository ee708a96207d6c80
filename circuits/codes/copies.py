"""Blocks of one CSS stabilizer code side by side, on which logical operations act."""

from dataclasses import dataclass
from functools import cached_property

from ...core import InputError
from .code import Check, Code, Layout, Operator, require_code


@dataclass(frozen=True)
class Copies:
    """Qubits, checks and logical operators are numbered block by block.

    The checks lose their tags, because the structure that those promise to a decoder is that of one memory.
    """

    code: Code
    count: int

    @property
    def n(self) -> int:
        return self.count * self.code.n

    @property
    def k(self) -> int:
        return self.count * self.code.k

    @cached_property
    def layout(self) -> Layout:
        own, blocks = self.code.layout, range(self.count)
        across = [place[0] for place in (*own.coordinates, *(check.coordinates for check in own.checks))]
        width = max(across) - min(across) + 2

        def placed(place: tuple[float, ...], block: int) -> tuple[float, ...]:
            return (place[0] + block * width, *place[1:])

        def moved(operator: Operator, block: int) -> Operator:
            return Operator(operator.pauli, tuple(qubit + block * self.code.n for qubit in operator.qubits))

        return Layout(
            coordinates=tuple(placed(place, block) for block in blocks for place in own.coordinates),
            checks=tuple(
                Check(moved(check.operator, block), placed(check.coordinates, block))
                for block in blocks
                for check in own.checks
            ),
            logicals={
                basis: tuple(moved(operator, block) for block in blocks for operator in operators)
                for basis, operators in own.logicals.items()
            },
        )


def require_css_stabilizers(code: Code, *, flag: str) -> None:
    require_code(code, example="bb_code('gross')")
    if not code.layout.checks_commute:
        raise InputError(
            f"--{flag} needs a stabilizer code, and this is a subsystem code, whose checks do not all commute; in "
            "Python, fix_gauge makes a stabilizer code of it"
        )
    if any(check.operator.pauli not in ("X", "Z") for check in code.layout.checks) or code.layout.is_mixed:
        raise InputError(f"--{flag} needs a CSS code, in which each check is all X or all Z, and this code has others")
    if not code.k:
        raise InputError(f"--{flag} needs a logical qubit, and this code has none")
