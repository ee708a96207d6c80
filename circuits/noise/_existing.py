"""The noise that a circuit has already."""

from collections.abc import Iterator

import stim

from ...core import InputError
from ...core.circuit_text import Block, Instruction, Loop, instruction_head, parse_line
from ._gates import kind_of


def instructions(block: Block) -> Iterator[Instruction]:
    """Each instruction as it is written, so once for a loop."""
    for item in block:
        yield from instructions(item.body) if isinstance(item, Loop) else map(parse_line, item)


def rates_of(instruction: Instruction) -> list[float]:
    """The probabilities among its arguments."""
    if kind_of(instruction.name) == "annotation" and instruction.name != "MPAD":
        return []
    return [float(number) for number in instruction.arguments[1:-1].split(",") if number]


def refuse_noise(block: Block) -> None:
    for each in instructions(block):
        if any(rates_of(each)):
            raise InputError(
                f"the circuit has noise already, first at {each.name}{each.arguments}; say what to do with it: "
                "--existing replace, or --existing add"
            )


def without_noise(block: Block) -> Block:
    """A herald becomes a padding bit, so that the records keep their places.

    `I_ERROR` and `II_ERROR` with no rate stay, because they are markers for other tools.
    """
    return [
        item._replace(body=without_noise(item.body))
        if isinstance(item, Loop)
        else [kept for line in item if (kept := _stripped(line))]
        for item in block
    ]


def _stripped(line: str) -> str:
    each = parse_line(line)
    if not rates_of(each):
        return line
    if kind_of(each.name) != "noise":
        return f"{instruction_head(each.name, (), each.tag)} {each.targets}"
    if stim.gate_data(each.name).produces_measurements:
        return instruction_head("MPAD", (), each.tag) + " 0" * len(each.targets.split())
    return ""
