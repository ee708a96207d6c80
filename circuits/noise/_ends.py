"""The start and the end of a circuit, where they stand for perfect preparation and readout."""

from collections.abc import Iterable
from typing import NamedTuple

from ...core.circuit_text import Block, Loop, parse_line
from ._existing import instructions
from ._gates import kind_of


class Parts(NamedTuple):
    start: list[str]
    middle: Block
    end: list[str]


def split_ends(block: Block, choice: str) -> Parts:
    """Cuts off the lines that stay noiseless. They are never inside a loop."""
    whole = Parts([], block, [])
    if choice == "none" or not block:
        return whole
    middle, start, end = list(block), list[str](), list[str]()
    if not isinstance(first := middle[0], Loop):
        count = _count_ideal(first, whole_step=choice == "steps")
        start, middle[0] = first[:count], first[count:]
    if not isinstance(last := middle[-1], Loop):
        count = len(last) - _count_ideal(reversed(last), whole_step=choice == "steps", keeps_tick=False)
        middle[-1], end = last[:count], last[count:]
    if choice == "auto" and not (start and end and any(is_operation(each.name) for each in instructions(middle))):
        return whole
    return Parts(start, middle, end)


def is_operation(name: str) -> bool:
    return kind_of(name) not in ("annotation", "noise")


def _count_ideal(lines: Iterable[str], *, whole_step: bool, keeps_tick: bool = True) -> int:
    """The lines up to the last ideal operation of the first step that has any, or up to the end of that step."""
    count = 0
    for index, line in enumerate(lines):
        name = parse_line(line).name
        if name == "TICK" and count:
            return index + keeps_tick if whole_step else count
        if is_operation(name):
            if name != "MPP" and not whole_step:
                break
            count = index + 1
    return count
