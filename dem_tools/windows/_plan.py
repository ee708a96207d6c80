"""The windows of a whole experiment. Those of a long loop are found in a few of its passes, and then repeated."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import stim

from ...core import InputError
from ...core.sparse import Indices
from ..model.error_model import ErrorModel, as_error_model, derive_dem
from ._cutting import Cutter, Window
from ._loops import Cut, LoopedModel
from ._rounds import Rounds, find_rounds, one_round
from ._sizes import cuts_logical_errors, window_sizes

_FIRST_PASSES = 12


class Placement(NamedTuple):
    """Where a window stands."""

    window: int
    """Its place in `WindowPlan.windows`."""
    first: int
    """Its first detector."""
    needed_from: int
    """The first detector that it or a later window reads."""
    round_ends: tuple[int, ...]
    """For each round that it commits, how many detectors have come once that round is complete, less `first`."""


class _Stretch(NamedTuple):
    placements: list[Placement]
    repetitions: int
    shift: int
    """The detectors from one repetition to the next."""


class _Cycle(NamedTuple):
    """Windows after which a loop looks the same again."""

    windows: range
    passes: int


@dataclass(frozen=True, eq=False, kw_only=True)
class WindowPlan:
    """Its size grows with the distinct windows, and not with the passes through a loop."""

    num_detectors: int
    num_observables: int
    window: int
    step: int
    windows: list[Window]
    """The distinct ones."""
    stretches: list[_Stretch]

    @property
    def num_rounds(self) -> int:
        return sum(
            each.repetitions * sum(len(place.round_ends) for place in each.placements) for each in self.stretches
        )

    def placements(self) -> Iterator[Placement]:
        """Every window, in order."""
        offset = 0
        for placements, repetitions, shift in self.stretches:
            for repetition in range(repetitions):
                offset += shift if repetition else 0
                for each in placements:
                    yield each._replace(first=each.first + offset, needed_from=each.needed_from + offset)


def plan_windows(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel, *, window: int | None = None, step: int | None = None
) -> WindowPlan:
    """Raises `InputError` if the model has no order in time, or errors too long for the window."""
    looped = None if isinstance(source, ErrorModel) else LoopedModel(derive_dem(source))
    passes = dict.fromkeys(looped.repetitions if looped else (), _FIRST_PASSES)
    while True:
        model, cuts = looped.shortened(passes) if looped else (source.merged()[0], [])
        rounds = find_rounds(model)
        if rounds is None and not cuts:
            raise InputError(
                "windows need rounds, but neither a coordinate nor the numbering of this model's detectors is an order "
                "in time; use 'relay-correlated' or 'relay-osd', which decode any model whole"
            )
        rounds = rounds or one_round(model)
        sizes = window_sizes(model, rounds, window, step)
        # An error that is likelier than not, and that nothing detects, flips its observables in each pass.
        unit = 2 if (model.priors > 0.5).any() else 1
        cycles = [_find_cycle(cut, rounds, *sizes, unit, None) for cut in cuts]
        if not (changes := _more_passes(passes, cuts, cycles)):
            cutter = Cutter(model, rounds)
            cycles = [_find_cycle(cut, rounds, *sizes, unit, cutter.bases) for cut in cuts]
            if not (changes := _more_passes(passes, cuts, cycles)):
                break
        passes |= changes
    if sizes[0] < rounds.count and cuts_logical_errors(model, rounds, sizes[0]):
        if window is None and step is None:
            whole = as_error_model(source)
            count = (find_rounds(whole) or one_round(whole)).count
            if count > sizes[0]:
                return plan_windows(whole, window=count, step=count)
        warnings.warn(
            f"no logical error of this model fits in a window of {sizes[0]} rounds, so windows may lower its distance; "
            "use a longer window, or 'relay-correlated'",
            stacklevel=3,
        )
    windows, placements = _cut_all(cutter, rounds, *sizes)
    stretches, done = [], 0
    for cut, cycle in zip(cuts, filter(None, cycles), strict=True):
        repeated = placements[cycle.windows.start : cycle.windows.stop]
        stretches.append(_Stretch(placements[done : cycle.windows.start], 1, 0))
        stretches.append(_Stretch(repeated, 1 + cut.missing // cycle.passes, cycle.passes * cut.period))
        done = cycle.windows.stop
    return WindowPlan(
        num_detectors=model.num_detectors + sum(cut.missing * cut.period for cut in cuts),
        num_observables=model.num_observables,
        window=sizes[0],
        step=sizes[1],
        windows=windows,
        stretches=[*stretches, _Stretch(placements[done:], 1, 0)],
    )


def _more_passes(passes: dict[int, int], cuts: list[Cut], cycles: list[_Cycle | None]) -> dict[int, int]:
    """New counts for the loops that show no cycle yet, or whose missing passes are not a whole number of cycles."""
    more = [cut.missing % cycle.passes if cycle else passes[cut.loop] for cut, cycle in zip(cuts, cycles, strict=True)]
    return {cut.loop: passes[cut.loop] + extra for cut, extra in zip(cuts, more, strict=True) if extra}


def _find_cycle(cut: Cut, rounds: Rounds, window: int, step: int, unit: int, bases: Indices | None) -> _Cycle | None:
    """The fewest windows after which all that a window reads comes again, a whole number of passes later."""
    times, inside = rounds.times, {}
    for index, start in enumerate(range(0, rounds.count - window - rounds.span, step)):
        # What comes before the rounds that a window reads stays in place, and what comes after moves with the loop.
        low = int(np.argmax(times >= start - 2 * rounds.span))
        high = len(times) - int(np.argmax(times[::-1] < start + window + rounds.span))
        if low in cut.zone and high - 1 in cut.zone:
            inside[index] = low, high
    # The last windows are the furthest from the loop's start, where rounds found by numbering may not yet be regular.
    last = max(inside, default=0)
    for index in sorted(inside, reverse=True)[1:]:
        (low, _), (later, high) = inside[index], inside[last]
        old, new = slice(low, high - later + low), slice(later, high)
        if later > low and (later - low) % (unit * cut.period) == 0:
            is_periodic = (times[new] - times[old] == (last - index) * step).all()
            if is_periodic and (bases is None or np.array_equal(bases[old], bases[new])):
                return _Cycle(range(index, last), (later - low) // cut.period)
    return None


def _cut_all(cutter: Cutter, rounds: Rounds, window: int, step: int) -> tuple[list[Window], list[Placement]]:
    ends: Indices = np.zeros(rounds.count, dtype=np.int64)
    np.maximum.at(ends, rounds.times, np.arange(1, len(rounds.times) + 1))
    ends = np.maximum.accumulate(ends)
    distinct: dict[bytes, tuple[int, Window]] = {}
    placements = []
    for start in range(0, max(rounds.count - window, 0) + step, step):
        # The last window sees the end, and commits everything.
        committed = step if start + window < rounds.count else window
        found, first = cutter.cut(start, committed, window)
        number, _ = distinct.setdefault(found.key, (len(distinct), found))
        placements.append(Placement(number, first, first, tuple((ends[start : start + committed] - first).tolist())))
    needed = np.minimum.accumulate([each.first for each in placements[::-1]])[::-1].tolist()
    placements = [each._replace(needed_from=first) for each, first in zip(placements, needed, strict=True)]
    return [found for _, found in distinct.values()], placements
