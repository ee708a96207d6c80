"""Reading a detector error model from its text, which is several times faster than Stim's instruction objects."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import stim
from numpy.typing import NDArray

from ...core.files.stim_files import check_sizes
from ...core.limits import check_loops, require_within
from ...core.sparse import Floats, Indices, Mask, Sparse, from_columns, group_equal, row_keys
from ...core.tags import unescaped

_TAG = r"(?:\[([^\]\n]*)\])?"
_NUMBERS = r"(?:\(([^)\n]*)\))?"
_STRUCTURE = re.compile(rf"\n *(repeat|shift_detectors|\}}){_TAG}{_NUMBERS} ?(\d*)")
_ERROR_TAG = re.compile(r"(\n *error)\[[^\]\n]*\]")
_DETECTOR = re.compile(rf"\n *detector{_TAG}{_NUMBERS} D(\d+)")
_OTHER_LINE = re.compile(r"\n *(?:detector|logical_observable).*")
_PIECE = 2**18
_WIDEST = 32
"""The most characters in a probability. Stim prints 19 digits."""


@dataclass(frozen=True)
class Run:
    """Consecutive instructions with no loop or shift among them."""

    probabilities: Floats
    targets: Indices
    is_observable: Mask
    target_counts: Indices
    """For each component."""
    component_counts: Indices
    """For each error."""
    declarations: list[tuple[int, tuple[float, ...], str]]


@dataclass(frozen=True)
class Shift:
    """A `shift_detectors`."""

    detectors: int
    coordinates: tuple[float, ...]


@dataclass(frozen=True)
class Loop:
    """A `repeat` block."""

    repetitions: int
    body: list["Run | Shift | Loop"] = field(default_factory=list)


class ParsedDem(NamedTuple):
    symptoms: Sparse
    """Detectors above observables."""
    owners: Indices
    """The error that each column belongs to."""
    priors: Floats
    """For each error."""
    coordinates: list[tuple[float, ...]]
    tags: list[str]
    passes: list[range]
    """For each loop, the detectors that its middle pass shifts past."""


def parse_dem(dem: stim.DetectorErrorModel, *, by_component: bool = False) -> ParsedDem:
    """Unrolls a model, with a column for each error or else for each `^` component. Repeated targets cancel."""
    sizes = check_sizes(dem, "the model")
    check_loops(text := str(dem), "the model")
    return unroll_program(parse_program(text), sizes["DETECTORS"], sizes["OBSERVABLES"], by_component=by_component)


def unroll_program(program: Loop, num_detectors: int, num_observables: int, *, by_component: bool = False) -> ParsedDem:
    """`parse_dem` for a model that is read already."""
    # Each pass through a loop costs as much here as a thousand targets.
    require_within("UNROLLED", 1000 * _passes(program), "the model's loops unroll to the work of {} targets")
    coordinates: list[tuple[float, ...]] = [()] * num_detectors
    tags = [""] * num_detectors
    is_declared = [False] * num_detectors
    rows: list[Indices] = []
    counts: list[Indices] = []
    components: list[Indices] = []
    probabilities: list[Floats] = []
    offset = 0
    origin: tuple[float, ...] = ()
    for item in _unroll(program):
        if isinstance(item, Shift):
            offset += item.detectors
            origin = _shifted(item.coordinates, origin) + origin[len(item.coordinates) :]
            continue
        rows.append(item.targets + np.where(item.is_observable, num_detectors, offset))
        counts.append(item.target_counts)
        components.append(item.component_counts)
        probabilities.append(item.probabilities)
        for detector, position, tag in item.declarations:
            if not is_declared[index := detector + offset]:  # As in Stim, the first declaration holds.
                is_declared[index], coordinates[index], tags[index] = True, _shifted(position, origin), tag
    priors = np.concatenate(probabilities)
    errors = np.arange(len(priors))
    weights, component_counts = np.concatenate(counts), np.concatenate(components)
    owners = np.repeat(errors, component_counts) if by_component else errors
    if len(owners) < len(weights):
        weights = np.add.reduceat(weights, np.cumsum(component_counts) - component_counts)
    symptoms = from_columns(np.concatenate(rows), weights, num_detectors + num_observables)
    return ParsedDem(symptoms, owners, priors, coordinates, tags, _middle_passes(program)[0])


def parse_program(text: str) -> Loop:
    """A model as Stim prints it, with its loops kept, as a loop of one pass."""
    text, open_loops = "\n" + text, [Loop(1)]
    position = 0
    has_structure = "{" in text or "h" in text  # A search for one letter is by far the fastest.
    for match in _STRUCTURE.finditer(text) if has_structure else ():
        open_loops[-1].body.extend(_parse_runs(text, position, match.start()))
        position = match.end()
        if match[1] == "repeat":
            loop = Loop(int(match[4]))
            open_loops[-1].body.append(loop)
            open_loops.append(loop)
        elif match[1] == "}":
            open_loops.pop()
        else:
            open_loops[-1].body.append(Shift(int(match[4]), _numbers(match[3])))
    open_loops[0].body.extend(_parse_runs(text, position, len(text)))
    return open_loops[0]


def _parse_runs(text: str, start: int, stop: int) -> Iterator[Run]:
    """At least one run, in pieces that fit the processor's cache."""
    while (cut := text.find("\n", start + _PIECE, stop)) >= 0:
        yield _parse_run(text[start:cut])
        start = cut
    yield _parse_run(text[start:stop])


def _parse_run(text: str) -> Run:
    others = "".join(_OTHER_LINE.findall(text)) if "d" in text or "l" in text else ""
    declarations = [
        (int(index), _numbers(position), unescaped(tag)) for tag, position, index in _DETECTOR.findall(others)
    ]
    # Stim usually declares everything after the errors, which saves a second search.
    text = text.removesuffix(others) if text.endswith(others) else _OTHER_LINE.sub("", text)
    text = _ERROR_TAG.sub(r"\1", text) if "[" in text else text
    if "(" not in text:
        none = np.zeros(0, dtype=np.int64)
        return Run(np.zeros(0), none, np.zeros(0, dtype=np.bool_), none, none, declarations)
    # Only lines like 'error(0.1) D0 ^ D1 L0' are left, where each of these marks has one meaning.
    characters = np.frombuffer((text + " " * _WIDEST).encode(), dtype=np.uint8)
    places = np.flatnonzero((characters - ord("D") <= ord("^") - ord("D")) | (characters == ord("(")))
    marks = characters.take(places)
    is_error = marks == ord("(")
    is_target = ~is_error & (marks != ord("^"))
    components = np.flatnonzero(~is_target)
    return Run(
        probabilities=_probabilities(characters, places[is_error] + 1, np.flatnonzero(characters == ord(")"))),
        targets=_integers(characters, places[is_target] + 1),
        is_observable=marks[is_target] == ord("L"),
        target_counts=np.diff(components, append=len(marks)) - 1,
        component_counts=np.diff(np.flatnonzero(is_error[components]), append=len(components)),
        declarations=declarations,
    )


def _probabilities(characters: NDArray[np.uint8], starts: Indices, stops: Indices) -> Floats:
    """Long numbers are slow to convert, but most models have few distinct ones."""
    windows: NDArray[np.void] = np.ndarray(
        len(characters) - _WIDEST + 1, dtype=f"V{_WIDEST}", buffer=characters, strides=(1,)
    )
    masks = np.tri(_WIDEST + 1, _WIDEST, -1, dtype=np.uint8) * np.uint8(255)
    words = windows[starts].view(np.uint64).reshape(len(starts), -1)
    words &= masks.view(np.uint64).take(stops - starts, axis=0)
    distinct, groups = group_equal(words @ row_keys(_WIDEST // 16).ravel(), *words.T)
    return np.array([float(spelling) for spelling in words[distinct].view(f"S{_WIDEST}")[:, 0].tolist()])[groups]


def _integers(characters: NDArray[np.uint8], starts: Indices) -> Indices:
    """The numbers that begin at these places, read one digit of all of them at a time."""
    values = np.zeros(len(starts), dtype=np.int64)
    is_open = np.ones(len(starts), dtype=np.bool_)
    for place in itertools.count():
        digits = characters[place:].take(starts, mode="clip") - ord("0")
        is_open &= digits < 10
        if not is_open.any():
            break
        values *= is_open * np.uint8(9) + np.uint8(1)
        values += digits * is_open
    return values


def _passes(loop: Loop) -> int:
    return loop.repetitions * (1 + sum(_passes(item) for item in loop.body if isinstance(item, Loop)))


def _middle_passes(loop: Loop) -> tuple[list[range], int]:
    """`ParsedDem.passes` for the loops inside one pass of this one, and the shift of that pass."""
    passes, shift = [], 0
    for item in loop.body:
        if isinstance(item, Shift):
            shift += item.detectors
        elif isinstance(item, Loop):
            inner, step = _middle_passes(item)
            middle = shift + step * (item.repetitions // 2)
            passes += [range(middle + each.start, middle + each.stop) for each in (range(step), *inner)]
            shift += step * item.repetitions
    return passes, shift


def _unroll(loop: Loop) -> Iterator[Run | Shift]:
    for _ in range(loop.repetitions):
        for item in loop.body:
            if isinstance(item, Loop):
                yield from _unroll(item)
            else:
                yield item


def _numbers(text: str | None) -> tuple[float, ...]:
    return tuple(map(float, text.split(","))) if text else ()


def _shifted(position: tuple[float, ...], origin: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(a + b for a, b in zip(position, origin, strict=False)) + position[len(origin) :]
