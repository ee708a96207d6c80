"""Projection along a line (Algorithms 2 and 3 of Stambler, Krishna and Beverland)."""

import functools

import numpy as np

from ...core.sparse import from_entries
from ...dem_tools.lattices.product import Lines
from ...dem_tools.model.shots import Packed
from ..peers import ldpc_decoder
from ._cosets import CosetSearch

_BP_ITERATIONS = 30
_PRIOR = 0.05
"""App. B measures one rate for all bits of a line. Min-sum and OSD give the same answer at any such rate."""


class LineProjection:
    def __init__(self, rows: Lines, columns: Lines, rounds: int, *, weighs_flips: bool) -> None:
        self._weighs_flips = weighs_flips
        self._directions, self._rounds = [(lines, _LineDecoder(lines)) for lines in (rows, columns)], rounds

    def __call__(self, events: Packed, correction: Packed) -> None:
        """Applies the best line's correction to both unpacked arrays, while there is one that gains."""
        for _ in range(self._rounds):
            options = (
                (*decoder.decode(own[line].tobytes()), lines, decoder, line)
                for lines, decoder in self._directions
                for own in [events[lines.detectors]]
                for line in np.flatnonzero(own.any(axis=1))
            )
            best = max(options, key=lambda option: option[0], default=None)
            if best is None or best[0] <= 0:
                return
            _, bits, changes, lines, decoder, line = best
            # Small-set-flip may have added errors to the line, so it is the sum with its flips that should be light.
            total = correction[lines.mechanisms[line]] ^ bits
            correction[lines.mechanisms[line]] = decoder.lightest(total) if self._weighs_flips else total
            events[lines.detectors[line]] ^= changes


class _LineDecoder:
    """BP-OSD on the classical code of one direction, and then the lightest answer that makes the same change.

    Where BP does not converge, OSD alone is often too heavy, and the excess is a logical operator.
    """

    def __init__(self, lines: Lines) -> None:
        bits = [bit for bit, pattern in enumerate(lines.patterns) for _ in pattern]
        count = len(lines.patterns)
        checks = from_entries(np.concatenate(lines.patterns), bits, (lines.detectors.shape[1], count))
        self._checks = checks.toarray()
        self._decoder = ldpc_decoder(checks, np.full(count, _PRIOR), iterations=_BP_ITERATIONS, scaling=1, order=count)
        self.lightest = CosetSearch(self._checks)
        self.decode = functools.lru_cache(maxsize=2**16)(self._decode)

    def _decode(self, key: bytes) -> tuple[float, Packed, Packed]:
        """The score of Eq. 5, the bits and what they change. That need not be the whole of a line's events."""
        events = np.frombuffer(key, dtype=np.uint8)
        bits = self.lightest(self._decoder.decode(events.copy()).astype(np.uint8))
        changes = self._checks @ bits & 1
        gain = np.count_nonzero(events) - np.count_nonzero(events ^ changes)
        return gain / max(np.count_nonzero(bits), 1), bits, changes
