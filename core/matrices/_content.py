"""What a source says. Some layouts leave a question open that only the code's other matrix can settle."""

from dataclasses import dataclass

from ._binary import BinaryMatrix


@dataclass(frozen=True)
class Table:
    """One matrix."""

    matrix: BinaryMatrix
    may_be_transposed: bool = False
    has_middle_bar: bool = False
    """As in [X|Z], but also as in H_X = [A|B]."""


@dataclass(frozen=True)
class Operators:
    """Rows that each say whether they are X or Z operators."""

    x: tuple[int, ...]
    z: tuple[int, ...]
    width: int
    may_be_wider: bool = False
    """Whether the width is only that of the last qubit named."""
    may_count_from_one: bool = False

    def of_type(self, pauli: str) -> BinaryMatrix:
        return BinaryMatrix(self.x if pauli == "X" else self.z, self.width)


Content = Table | Operators
