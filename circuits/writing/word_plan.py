"""The checked schedule settings of a `WordCode`, and which checks each round measures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...core import InputError
from ...core.values import read_integer, shorten
from ..codes.code import Code, Layout
from ._words import format_word, parse_word, serial_word


class Turn(NamedTuple):
    """One round. Its Pauli is "I" if no face measures anything."""

    pauli: str
    checks: tuple[int, ...]
    skipped: tuple[int, ...]
    """The other checks of that Pauli."""


@dataclass(frozen=True, kw_only=True)
class WordPlan:
    label: str
    turns: tuple[Turn, ...]
    """One pass of the word."""
    repeats: int
    gauge_fixing: bool


def plan_words(code: Code, schedule: object, *, repeats: object, gauge_fixing: bool, serial: bool) -> WordPlan:
    """`schedule` is a word, words for the rows with commas between them, or a sequence with a word for each face."""
    layout = code.layout
    label, typed = _assign_words(layout, schedule)
    words = {word: serial_word(word) if serial else word for word in dict.fromkeys(typed)}
    _check_agreement(list(words.values()), serial=serial)
    for stabilizer in layout.stabilizers or ():
        pauli = layout.checks[stabilizer.checks[0]].operator.pauli
        rounds = {tuple(map(pauli.__eq__, words[word])) for word in {typed[check] for check in stabilizer.checks}}
        if len(rounds) > 1:
            raise InputError(
                f"--schedule: the factors {stabilizer.checks} of a stabilizer would be measured in different rounds; "
                f"give their faces the letter {pauli} at the same places"
            )
    columns = list(zip(*words.values(), strict=True))
    turns = {column: _turn(layout, typed, dict(zip(words, column, strict=True))) for column in set(columns)}
    if repeats is None:
        if code.distance is None:
            raise InputError(
                "--repeats: the default needs the distance, which is not known for this code; give a number"
            )
        rarest = min((word.count(pauli) for word in words for pauli in "XZ" if pauli in word), default=1)
        repeats = -(-code.distance // rarest)
    return WordPlan(
        label=shorten(label, most=24),
        turns=tuple(turns[column] for column in columns),
        repeats=read_integer(repeats, flag="repeats", least=1),
        gauge_fixing=gauge_fixing,
    )


def _assign_words(layout: Layout, schedule: object) -> tuple[str, list[str]]:
    """What stands for the schedule in a file name, and the word of each check."""
    by_face = isinstance(schedule, Sequence) and not isinstance(schedule, str | bytes)
    texts = schedule.split(",") if isinstance(schedule, str) else schedule if by_face else [schedule]
    assert isinstance(texts, Sequence)
    words = [parse_word(text) for text in texts]
    label = "+".join(map(format_word, words))
    if by_face:
        if layout.faces is None:
            raise InputError("--schedule: this code has no faces; give one word for all its checks")
        if len(words) != (faces := max(layout.faces) + 1):
            raise InputError(f"--schedule: expected a word for each of the {faces} faces, but got {len(words)}")
        return f"faces+{label}", [words[face] for face in layout.faces]
    if len(words) == 1:
        return label, words * len(layout.checks)
    if layout.faces is None or layout.rows is None:
        raise InputError(f"--schedule: {schedule!r} has a word for each row, but this code has no rows; give one word")
    if len(words) > (rows := max(layout.rows) + 1):
        raise InputError(f"--schedule: {schedule!r} has {len(words)} words, but the rows of faces number only {rows}")
    return label, [words[layout.rows[face] % len(words)] for face in layout.faces]


def _check_agreement(words: Sequence[str], *, serial: bool) -> None:
    """Sec. VII A: faces may differ only in the letters that they omit from one common word."""
    fix = "faces may differ only by I in place of a letter, as in 'IXZX,ZXIX'"
    shown = " with --serial's idle rounds" if serial else ""
    if other := next((word for word in words if len(word) != len(words[0])), None):
        raise InputError(
            f"--schedule: {format_word(words[0])!r} and {format_word(other)!r}{shown} differ in length; {fix}"
        )
    for index, column in enumerate(zip(*words, strict=True)):
        if "X" in column and "Z" in column:
            first, second = (format_word(words[column.index(pauli)]) for pauli in "ZX")
            raise InputError(
                f"--schedule: letter {index + 1} is Z in {first!r} and X in {second!r}{shown}, so their gates would "
                f"collide; {fix}{'' if serial else ', which --serial may arrange'}"
            )


def _turn(layout: Layout, words: Sequence[str], letters: dict[str, str]) -> Turn:
    pauli = max(letters.values())  # "I" sorts before "X" and "Z".
    own = [index for index, check in enumerate(layout.checks) if check.operator.pauli == pauli]
    return Turn(
        pauli if own else "I",
        tuple(index for index in own if letters[words[index]] == pauli),
        tuple(index for index in own if letters[words[index]] != pauli),
    )
