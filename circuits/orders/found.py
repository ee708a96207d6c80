"""Orders that the search takes a while to find for catalogue codes. `scripts/benchmark found-orders` repeats it."""

from typing import NamedTuple

from ..codes.code import Code
from .order import GateOrder, order_of_times


class Found(NamedTuple):
    effort: int
    x_times: tuple[int, ...]
    """The layer of each term of A and then of B, for every X check."""
    z_times: tuple[int, ...]


FOUND = {
    "bb90": Found(5, (5, 2, 6, 1, 4, 7), (3, 6, 2, 7, 4, 1)),
    "bb108": Found(5, (7, 1, 5, 4, 2, 6), (1, 7, 3, 2, 6, 4)),
    "bb144": Found(10, (6, 4, 2, 1, 7, 3), (2, 4, 6, 7, 1, 5)),
}


def found_order(code: Code, effort: int) -> GateOrder | None:
    """The stored order, if it took at least this effort."""
    if (found := FOUND.get(code.labels["c"])) is None or effort > found.effort:
        return None
    checks = code.layout.checks
    return order_of_times(checks, [found.x_times if check.operator.pauli == "X" else found.z_times for check in checks])
