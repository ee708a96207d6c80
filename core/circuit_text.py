"""Circuits as lines of text in nested loops. Stim prints and parses text far faster than it handles objects."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import stim

from .tags import bracketed, unescaped

LONGEST_LOOKBACK = 2**24 - 1
"""Stim's limit."""

_INSTRUCTION = re.compile(r"(\w+)(?:\[([^\]]*)\])?(\([^)]*\))? ?(.*)")


class Loop(NamedTuple):
    tag: str
    repetitions: int
    body: "Block"


Block: TypeAlias = list[list[str] | Loop]
"""Runs of instructions, and the loops between them."""


class Instruction(NamedTuple):
    name: str
    tag: str
    arguments: str
    """With their parentheses."""
    targets: str


def parse_line(line: str) -> Instruction:
    """The parts of an instruction as Stim prints it."""
    match = _INSTRUCTION.fullmatch(line)
    assert match is not None
    return Instruction(match[1], unescaped(match[2] or ""), match[3] or "", match[4])


def count_records(instruction: Instruction) -> int:
    """The results that an instruction adds to the record."""
    data = stim.gate_data(instruction.name)
    return len(instruction.targets.split()) // (1 + data.is_two_qubit_gate) if data.produces_measurements else 0


def lookbacks(targets: str) -> set[int]:
    """The negative offsets of a detector's records. A repeated record cancels."""
    offsets: set[int] = set()
    for target in targets.split():
        offsets ^= {int(target[4:-1])}
    return offsets


def detector_line(tag: str, arguments: str, offsets: Iterable[int]) -> str:
    """The inverse of `parse_line` and `lookbacks`."""
    return f"DETECTOR{bracketed(tag)}{arguments}" + "".join([f" rec[{offset}]" for offset in sorted(offsets)])


def instruction_head(name: str, coordinates: tuple[float, ...], tag: str) -> str:
    """The text of an instruction up to its targets, for a circuit or a model."""
    return name + bracketed(tag) + arguments_text(coordinates)


def arguments_text(values: tuple[float, ...]) -> str:
    """An instruction's parenthesised arguments with all their digits. Stim's circuit text keeps only six."""
    return "(" + ", ".join(repr(value).removesuffix(".0") for value in values) + ")" if values else ""


def exact_text(circuit: stim.Circuit) -> str:
    """The circuit's text with all its digits. Stim's own keeps only six."""
    text = str(circuit)
    return (text if stim.Circuit(text) == circuit else "\n".join(_exact_lines(circuit, ""))) + "\n"


def to_block(circuit: stim.Circuit) -> Block:
    """The exact text of a circuit, cut at its loops."""
    text = exact_text(circuit)
    if "{" not in text and len(circuit):
        return [[line.strip(" ") for line in text.split("\n")[:-1]]]
    return parse_block(text)


def parse_block(text: str) -> Block:
    """Text that is spelled as Stim prints it, cut at its loops."""
    open_blocks: list[Block] = [[]]
    for line in filter(None, (line.strip(" ") for line in text.split("\n"))):
        block = open_blocks[-1]
        if line.startswith("REPEAT"):
            head = parse_line(line)
            open_blocks.append([])
            block.append(Loop(head.tag, int(head.targets.split()[0]), open_blocks[-1]))
        elif line == "}":
            open_blocks.pop()
        elif block and isinstance(run := block[-1], list):
            run.append(line)
        else:
            block.append([line])
    return open_blocks[0]


def block_text(block: Block, indent: str = "") -> str:
    """The inverse of `to_block`."""
    parts = []
    for item in block:
        if isinstance(item, Loop):
            body = block_text(item.body, indent + "    ")
            parts.append(f"{indent}REPEAT{bracketed(item.tag)} {item.repetitions} {{\n{body}{indent}}}\n")
        elif item:
            parts += [indent, f"\n{indent}".join(item), "\n"]
    return "".join(parts)


def _exact_lines(circuit: stim.Circuit, indent: str) -> Iterator[str]:
    for item in circuit:
        if isinstance(item, stim.CircuitRepeatBlock):
            yield f"{indent}REPEAT{bracketed(item.tag)} {item.repeat_count} {{"
            yield from _exact_lines(item.body_copy(), indent + "    ")
            yield indent + "}"
        else:
            head = instruction_head(item.name, tuple(item.gate_args_copy()), item.tag)
            yield f"{indent}{head} {parse_line(str(item)).targets}".rstrip(" ")
