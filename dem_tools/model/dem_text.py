"""Reading a detector error model from its text, which is several times faster than Stim's instruction objects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import stim

from ..core._limits import check_loops, require_within
from ..core._stim_files import check_sizes
from ..core._tags import bracketed, unescaped
from ._sparse import Floats, Indices, Sparse, from_entries

_TAG = r"(?:\[([^\]\n]*)\])?"
_NUMBERS = r"(?:\(([^)\n]*)\))?"
_STRUCTURE = re.compile(rf"\n *(repeat|shift_detectors|\}}){_TAG}{_NUMBERS} ?(\d*)")
_ERROR = re.compile(r"\n *error(?:\[[^\]\n]*\])?\(([^)]*)\)(.*)")
_DETECTOR = re.compile(rf"\n *detector{_TAG}{_NUMBERS} D(\d+)")
_END, _OBSERVABLE, _SEPARATOR = -1, -2, -3


@dataclass(frozen=True)
class _Run:
    """Consecutive instructions with no loop or shift among them."""

    probabilities: Floats
    targets: Indices
    is_observable: Indices
    target_counts: Indices
    """For each component."""
    component_counts: Indices
    """For each error."""
    declarations: list[tuple[int, tuple[float, ...], str]]


@dataclass(frozen=True)
class _Shift:
    detectors: int
    coordinates: tuple[float, ...]


@dataclass(frozen=True)
class _Loop:
    repetitions: int
    body: list["_Run | _Shift | _Loop"] = field(default_factory=list)


class ParsedDem(NamedTuple):
    symptoms: Sparse
    """Detectors above observables."""
    owners: Indices
    """The error that each column belongs to."""
    priors: Floats
    """For each error."""
    coordinates: list[tuple[float, ...]]
    tags: list[str]


def parse_dem(dem: stim.DetectorErrorModel, *, by_component: bool = False) -> ParsedDem:
    """Unrolls a model, with a column for each error or else for each `^` component. Repeated targets cancel."""
    check_sizes(dem, "the model")
    check_loops(text := str(dem), "the model")
    program, num_detectors = _parse_loops("\n" + text), dem.num_detectors
    # Each pass through a loop costs as much here as a thousand targets.
    require_within("UNROLLED", 1000 * _passes(program), "the model's loops unroll to the work of {} targets")
    coordinates: list[tuple[float, ...]] = [()] * num_detectors
    tags = [""] * num_detectors
    rows: list[Indices] = []
    counts: list[Indices] = []
    components: list[Indices] = []
    probabilities: list[Floats] = []
    offset = 0
    origin: tuple[float, ...] = ()
    for item in _unroll(program):
        if isinstance(item, _Shift):
            offset += item.detectors
            origin = _shifted(item.coordinates, origin) + origin[len(item.coordinates) :]
            continue
        rows.append(item.targets + np.where(item.is_observable, num_detectors, offset))
        counts.append(item.target_counts)
        components.append(item.component_counts)
        probabilities.append(item.probabilities)
        for detector, position, tag in item.declarations:
            coordinates[detector + offset] = _shifted(position, origin)
            tags[detector + offset] = tag
    priors = np.concatenate(probabilities)
    errors = np.arange(len(priors))
    component_owners = np.repeat(errors, np.concatenate(components))
    owners, columns = (
        (component_owners, np.arange(len(component_owners))) if by_component else (errors, component_owners)
    )
    shape = (num_detectors + dem.num_observables, len(owners))
    symptoms = from_entries(np.concatenate(rows), np.repeat(columns, np.concatenate(counts)), shape)
    return ParsedDem(symptoms, owners, priors, coordinates, tags)


def instruction_head(name: str, coordinates: tuple[float, ...], tag: str) -> str:
    """The text of an instruction up to its targets, for a circuit or a model."""
    return name + bracketed(tag) + arguments_text(coordinates)


def arguments_text(values: tuple[float, ...]) -> str:
    """An instruction's parenthesised arguments with all their digits. Stim's circuit text keeps only six."""
    return "(" + ", ".join(repr(value).removesuffix(".0") for value in values) + ")" if values else ""


def _parse_loops(text: str) -> _Loop:
    open_loops = [_Loop(1)]
    position = 0
    for match in _STRUCTURE.finditer(text):
        open_loops[-1].body.append(_parse_run(text[position : match.start()]))
        position = match.end()
        if match[1] == "repeat":
            loop = _Loop(int(match[4]))
            open_loops[-1].body.append(loop)
            open_loops.append(loop)
        elif match[1] == "}":
            open_loops.pop()
        else:
            open_loops[-1].body.append(_Shift(int(match[4]), _numbers(match[3])))
    open_loops[0].body.append(_parse_run(text[position:]))
    return open_loops[0]


def _parse_run(text: str) -> _Run:
    errors = _ERROR.findall(text)
    listing = f" {_END}".join([targets for _, targets in errors] + [""])
    listing = listing.replace("^", f"{_SEPARATOR}").replace("D", "").replace("L", f"{_OBSERVABLE} ")
    tokens = np.fromstring(listing, dtype=np.int64, sep=" ")
    at = np.flatnonzero(tokens >= 0)
    ends = np.flatnonzero((tokens == _END) | (tokens == _SEPARATOR))
    return _Run(
        probabilities=np.array([float(probability) for probability, _ in errors]),
        targets=tokens[at],
        is_observable=tokens[at - 1] == _OBSERVABLE,
        target_counts=np.diff(np.searchsorted(at, ends), prepend=0),
        component_counts=np.diff(np.flatnonzero(tokens[ends] == _END), prepend=-1),
        declarations=[
            (int(index), _numbers(position), unescaped(tag)) for tag, position, index in _DETECTOR.findall(text)
        ],
    )


def _passes(loop: _Loop) -> int:
    return loop.repetitions * (1 + sum(_passes(item) for item in loop.body if isinstance(item, _Loop)))


def _unroll(loop: _Loop) -> Iterator[_Run | _Shift]:
    for _ in range(loop.repetitions):
        for item in loop.body:
            if isinstance(item, _Loop):
                yield from _unroll(item)
            else:
                yield item


def _numbers(text: str | None) -> tuple[float, ...]:
    return tuple(map(float, text.split(","))) if text else ()


def _shifted(position: tuple[float, ...], origin: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(a + b for a, b in zip(position, origin, strict=False)) + position[len(origin) :]
