"""Circuits as lines of text in nested loops. Stim prints and parses text far faster than it handles objects."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import stim

from ..core._tags import bracketed, unescaped
from ._dem_text import instruction_head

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


def lookbacks(targets: str) -> set[int]:
    """The negative offsets of a detector's records. A repeated record cancels."""
    offsets: set[int] = set()
    for target in targets.split():
        offsets ^= {int(target[4:-1])}
    return offsets


def detector_line(tag: str, arguments: str, offsets: Iterable[int]) -> str:
    """The inverse of `parse_line` and `lookbacks`."""
    return f"DETECTOR{bracketed(tag)}{arguments}" + "".join([f" rec[{offset}]" for offset in sorted(offsets)])


def exact_text(circuit: stim.Circuit) -> str:
    """The circuit's text with all its digits. Stim's own keeps only six."""
    text = str(circuit)
    return (text if stim.Circuit(text) == circuit else "\n".join(_exact_lines(circuit, ""))) + "\n"


def to_block(circuit: stim.Circuit) -> Block:
    """The exact text of a circuit, cut at its loops."""
    open_blocks: list[Block] = [[]]
    for line in filter(None, (line.strip(" ") for line in exact_text(circuit).split("\n"))):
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
        else:
            parts += [f"{indent}{line}\n" for line in item]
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
