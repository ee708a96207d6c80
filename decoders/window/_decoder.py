"""Relay BP in a sliding window, as a sinter decoder."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import stim
from numpy.typing import ArrayLike, NDArray

from ...core import InputError
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed, packed_shots, unpack
from ...dem_tools.windows import Revisions, WindowPlan, plan_windows
from ..bp.settings import require_count
from ..contract import CompiledDecoder, Decoder, Decoding, Predictor
from ._stage import Stage
from ._stream import WindowStream

_MOST_ROUNDS = 10**9
_SHOTS_AT_ONCE = 4096


class CompiledWindows(CompiledDecoder):
    """`relay-window` prepared for one model. Its streams share its buffers, so use them from one thread.

    >>> dem = stim.DetectorErrorModel("repeat 999 {\\nerror(0.1) D0 L0\\nerror(0.01) D0 D1\\nshift_detectors 1\\n}")
    >>> decoder = RelayWindow(window=8, step=4).compile_decoder_for_dem(dem=dem)
    >>> decoder.num_rounds, decoder.distinct_windows
    (999, 3)
    """

    def __init__(self, plan: WindowPlan) -> None:
        # The base class would prepare the whole model, which is never built here.
        self._plan, self._num_detectors, self._numbered = plan, plan.num_detectors, None
        self._stages, self._revisions = [Stage(window) for window in plan.windows], Revisions(plan)

    @property
    def window(self) -> int:
        """The rounds that are decoded together."""
        return self._plan.window

    @property
    def step(self) -> int:
        """The rounds that each window commits. The last one commits all of its own."""
        return self._plan.step

    @property
    def num_rounds(self) -> int:
        """The rounds of detectors. A memory has one more of them than of stabilizer measurements."""
        return self._plan.num_rounds

    @property
    def distinct_windows(self) -> int:
        """How many windows were compiled."""
        return len(self._stages)

    def round_sizes(self) -> Iterator[int]:
        """For each round, how many more detectors complete it."""
        received = 0
        for placement in self._plan.placements():
            for end in placement.round_ends:
                yield placement.first + end - received
                received = placement.first + end

    def stream(self, *, shots: int) -> WindowStream:
        """Starts on a batch of this many shots, whose rounds are then pushed as they come."""
        require_count("shots", shots, 0, 2**31)
        return WindowStream(self._plan, self._stages, self._revisions, int(shots))

    def decode(
        self,
        shots: NDArray[Any],
        *,
        priors: ArrayLike | None = None,
        columns: ArrayLike | None = None,
        errors: bool = False,
    ) -> Decoding:
        """Decodes whole shots, bit-packed or boolean, as a stream would. It takes no priors and gives no errors."""
        if errors or priors is not None or columns is not None:
            return super().decode(shots, priors=priors, columns=columns, errors=errors)  # This refuses them.
        shots = packed_shots(shots, self._num_detectors)
        parts = [self._decode_slice(shots, first) for first in range(0, len(shots) or 1, _SHOTS_AT_ONCE)]
        return Decoding(
            predictions=np.vstack([part.predictions for part in parts]),
            left_by_bp=np.concatenate([part.left_by_bp for part in parts]),
            iterations=np.concatenate([part.iterations for part in parts]),
        )

    def _decode_slice(self, shots: Packed, first: int) -> Decoding:
        shots, start = shots[first : first + _SHOTS_AT_ONCE], 0
        stream = WindowStream(self._plan, self._stages, self._revisions, len(shots), first_shot=first)
        while True:
            count = min(-(-stream.needed // 8) * 8, self._num_detectors - start)
            committed = stream.push(unpack(shots[:, start // 8 : (start + count + 7) // 8], count).view(np.bool_))
            if committed.finished:
                return committed
            start += count


@dataclass(frozen=True, kw_only=True)
class RelayWindow(Decoder):
    """`relay-window`: `relay-correlated` in a sliding window, for any model with an order in time.

    Its time grows in step with the rounds. On a looped DEM, its set-up and its memory do not grow at all.

    >>> RelayWindow(window=8, step=3)
    RelayWindow(window=8, step=3)
    """

    window: int | None = None
    """The rounds that are decoded together. By default the step, and as many more as the model needs."""
    step: int | None = None
    """The rounds that each window commits. By default half of the window, or more if the window is long."""

    def __post_init__(self) -> None:
        for name, value in {"window": self.window, "step": self.step}.items():
            if value is not None:
                require_count(name, value, 1, _MOST_ROUNDS)
                object.__setattr__(self, name, int(value))
        if self.window is not None and self.step is not None and self.step > self.window:
            raise InputError(f"step must be at most the window, which is {self.window}, not {self.step}")

    def compile_decoder_for_dem(
        self, *, dem: stim.DetectorErrorModel | ErrorModel, gaps: bool = False
    ) -> CompiledWindows:
        """Prepares each distinct window. Raises `ValueError`, naming another decoder, if there is no order in time."""
        if gaps:
            self._require_gaps()
        return CompiledWindows(plan_windows(dem, window=self.window, step=self.step))

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        return False

    def _prepare(self, model: ErrorModel) -> Predictor:
        return self.compile_decoder_for_dem(dem=model).decode
