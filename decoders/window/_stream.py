"""Decoding a batch of shots while their rounds come in."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core import InputError
from ...core.sparse import Mask
from ...dem_tools.model.shots import pack, unpack
from ...dem_tools.windows import Placement, Revisions, WindowPlan
from ..contract import Decoding
from ._stage import Stage


@dataclass(frozen=True, eq=False, kw_only=True)
class Committed(Decoding):
    """What a stream has decided so far: `predictions` has the flips of the errors in the first `rounds` rounds.

    >>> import stim
    >>> from demforge.decoders import RelayWindow
    >>> decoder = RelayWindow().compile_decoder_for_dem(dem=stim.DetectorErrorModel("error(0.1) D0 L0"))
    >>> committed = decoder.stream(shots=2).push([[0], [1]])
    >>> committed.rounds, committed.finished, committed.predictions.tolist()
    (1, True, [[0], [1]])
    """

    rounds: int
    finished: bool
    """Whether every round is committed, so that the predictions are those of `decode`."""


class WindowStream:
    """One batch of shots on its way through the windows. It holds only the events that a window still needs.

    >>> import stim
    >>> from demforge.decoders import RelayWindow
    >>> dem = stim.DetectorErrorModel("repeat 5 {\\nerror(0.1) D0 L0\\nerror(0.01) D0 D1\\nshift_detectors 1\\n}")
    >>> stream = RelayWindow(window=2, step=1).compile_decoder_for_dem(dem=dem).stream(shots=1)
    >>> [stream.push([[event]]).rounds for event in (0, 1, 0, 0, 0, 0)]
    [0, 0, 1, 2, 3, 5]
    """

    def __init__(
        self, plan: WindowPlan, stages: list[Stage], revisions: Revisions, shots: int, *, first_shot: int = 0
    ) -> None:
        self._plan, self._stages, self._revisions, self._first_shot = plan, stages, revisions, first_shot
        self._placements = plan.placements()
        self._next: Placement | None = next(self._placements)
        self._events: Mask = np.zeros((shots, 0), dtype=np.bool_)
        self._flips = np.zeros((shots, plan.num_observables), dtype=np.bool_)
        self._left, self._iterations = np.zeros(shots, dtype=np.bool_), np.zeros(shots, dtype=np.int64)
        self._start = self._windows = self._rounds = 0

    @property
    def needed(self) -> int:
        """How many more detectors it takes to commit again. 0 once all have come."""
        if self._next is None:
            return 0
        detectors = self._stages[self._next.window].window.detectors
        return max(self._next.first + int(detectors.max(initial=-1)) + 1 - self._received, 0)

    @property
    def _received(self) -> int:
        return self._start + int(self._events.shape[1])

    def push(self, events: NDArray[Any]) -> Committed:
        """Takes the next detectors of every shot, in the model's numbering, and decodes each window that is complete.

        `events` has a row for each shot, and a boolean or a 0 or 1 for each detector: a round, or any other number.
        """
        self._events = np.hstack([self._events, self._checked(events)])
        while self._next is not None and not self.needed:
            self._commit(self._next)
            self._next = next(self._placements, None)
            start = self._received if self._next is None else min(self._next.needed_from, self._received)
            self._events, self._start = self._events[:, start - self._start :], start
        return Committed(
            predictions=pack(self._flips),
            left_by_bp=self._left.copy(),
            iterations=self._iterations.copy(),
            rounds=self._rounds,
            finished=self._next is None,
        )

    def _checked(self, events: NDArray[Any]) -> Mask:
        shots, room = len(self._events), self._plan.num_detectors - self._received
        try:
            events = np.asarray(events)
        except ValueError:
            raise InputError("events must be one array, with a row for each shot") from None
        if events.ndim != 2 or len(events) != shots:
            raise InputError(
                f"events need the shape ({shots}, detectors), with a row for each shot, not {events.shape}"
            )
        if events.shape[1] > room:
            raise InputError(
                f"only {room} of the model's {self._plan.num_detectors} detectors are still to come, not "
                f"{events.shape[1]}; start a new stream for new shots"
            )
        kind = events.dtype.kind
        if events.size and kind != "b" and not (kind in "iu" and 0 <= events.min() <= events.max() <= 1):
            raise InputError("events must be booleans, or integers that are 0 or 1, and not bit-packed")
        return events.astype(np.bool_, copy=False)

    def _commit(self, placement: Placement) -> None:
        stage, count = self._stages[placement.window], self._plan.num_observables
        window = stage.window
        columns = window.detectors + (placement.first - self._start)
        packed = pack(self._events.take(columns, axis=1) ^ window.presumed_events)
        for shot in np.flatnonzero(stage.parities.packed(packed).any(axis=1)):
            events = self._events[shot, columns] ^ window.presumed_events
            if (repair := self._revisions.repair(self._windows, stage.symmetries, events)) is None:
                raise InputError(
                    f"no set of the model's errors gives the detection events of shot {self._first_shot + shot} "
                    "(counting from 0); check the model and the format of the shots"
                )
            packed[shot] ^= pack(repair[0])
            self._events[shot, columns] ^= repair[0]
            self._flips[shot] ^= repair[1]
            self._left[shot] = True
        decoding = stage.decoder.decode(packed)
        flips = unpack(decoding.predictions, window.model.num_observables).view(np.bool_)
        self._flips ^= flips[:, :count] ^ window.presumed_flips
        self._events[:, columns[window.carried]] ^= flips[:, count:]
        self._left |= decoding.left_by_bp
        self._iterations += decoding.iterations
        self._windows, self._rounds = self._windows + 1, self._rounds + len(placement.round_ends)
