"""A model with fewer passes through its long loops. Away from a loop's ends, it looks just like the whole model."""

from collections.abc import Iterator
from typing import NamedTuple

import stim

from ...core.limits import check_nesting, require_within
from ..model.dem_text import Loop, Run, Shift, parse_program, unroll_program
from ..model.error_model import ErrorModel, from_parsed

_MOST_WRITTEN_OUT = 100


class Cut(NamedTuple):
    """A loop that has lost some passes."""

    loop: int
    period: int
    """The detectors of one pass."""
    missing: int
    """The passes that were left out."""
    zone: range
    """The detectors of the shortened model that see only this loop, and neither of its ends."""


class LoopedModel:
    """A DEM that is read but not unrolled."""

    def __init__(self, dem: stim.DetectorErrorModel) -> None:
        require_within("DETECTORS", dem.num_detectors, "the model has {} detectors")
        require_within("OBSERVABLES", dem.num_observables, "the model has {} observables")
        check_nesting(text := str(dem), "the model")
        self._items, self._num_observables = list(_long_loops_outermost(parse_program(text))), dem.num_observables
        self.repetitions = {
            index: item.repetitions
            for index, item in enumerate(self._items)
            if isinstance(item, Loop) and _extent(item).shift
        }
        """Of each loop that moves on in time."""

    def shortened(self, passes: dict[int, int]) -> tuple[ErrorModel, list[Cut]]:
        """The merged model with at most this many passes through each loop."""
        items, cuts, offset, reach = list(self._items), [], 0, 0
        for index, item in enumerate(self._items):
            if isinstance(item, Loop) and index in passes and passes[index] < item.repetitions:
                items[index], once = Loop(passes[index], item.body), _extent(Loop(1, item.body))
                zone = range(max(reach, offset + once.reach - once.shift), offset + passes[index] * once.shift)
                cuts.append(Cut(index, once.shift, item.repetitions - passes[index], zone))
            extent = _extent(items[index])
            offset, reach = offset + extent.shift, max(reach, extent.reach and offset + extent.reach)
        program = Loop(1, items)
        extent = _extent(program)
        require_within("MECHANISMS", extent.errors, "the model unrolls to {} mechanisms")
        require_within("UNROLLED", extent.targets, "the model unrolls to about {} targets")
        return from_parsed(unroll_program(program, extent.reach, self._num_observables)).merged()[0], cuts


class _Extent(NamedTuple):
    shift: int
    reach: int
    """One more than the highest detector that is named, counted from the start. 0 if none is."""
    errors: int
    targets: int


def _extent(item: Run | Shift | Loop) -> _Extent:
    if isinstance(item, Shift):
        return _Extent(item.detectors, 0, 0, 0)
    if isinstance(item, Run):
        named = [int(item.targets[~item.is_observable].max(initial=-1)), *(each[0] for each in item.declarations)]
        return _Extent(0, max(named) + 1, len(item.probabilities), len(item.targets))
    shift = reach = errors = targets = 0
    for part in map(_extent, item.body if item.repetitions else ()):
        reach = max(reach, part.reach and shift + part.reach)
        shift, errors, targets = shift + part.shift, errors + part.errors, targets + part.targets
    count = item.repetitions
    return _Extent(count * shift, reach and (count - 1) * shift + reach, count * errors, count * targets)


def _long_loops_outermost(loop: Loop) -> Iterator[Run | Shift | Loop]:
    """One pass through a loop, with each loop written out that holds a longer one."""
    for item in loop.body:
        if (
            isinstance(item, Loop)
            and _longest_inside(item) > item.repetitions
            and item.repetitions <= _MOST_WRITTEN_OUT
        ):
            body = list(_long_loops_outermost(item))
            require_within("UNROLLED", 1000 * len(body) * item.repetitions, "the model's loops unroll to {} targets")
            yield from body * item.repetitions
        else:
            yield item


def _longest_inside(loop: Loop) -> int:
    return max(
        (max(item.repetitions, _longest_inside(item)) for item in loop.body if isinstance(item, Loop)), default=0
    )
