"""The compiled search for three colours that make many mechanisms neutral."""

import numpy as np

from ...core.kernels.jit import kernel
from ...core.kernels.random import draw
from ...core.sparse import Floats, Indices, Words

_COLD_SWEEPS = 6


@kernel
def grow_colours(
    starts: Indices, members: Indices, bounds: Indices, rows: Indices, votes: Floats, seed: int
) -> Indices:
    """Colours a triple, and then always the detector on which the mechanisms that lack only it agree most.

    `starts` and `members` list each detector's mechanisms, and `bounds` and `rows` each mechanism's detectors.
    """
    count = len(starts) - 1
    colours, totals = np.zeros(count, np.int64), np.zeros(len(votes), np.int64)
    coloured, tallies, leads = np.zeros(len(votes), np.int64), np.zeros((count, 4)), np.zeros(count)
    for step in range(count):
        detector, colour = 0, 1
        for other in range(count):
            detector = other if leads[other] > leads[detector] else detector
        for other in (2, 3):
            colour = other if tallies[detector, other] > tallies[detector, colour] else colour
        if step < 3:
            detector, colour = rows[bounds[seed] + step], step + 1
        colours[detector], leads[detector] = colour, -1
        for mechanism in members[starts[detector] : starts[detector + 1]]:
            totals[mechanism] ^= colour
            coloured[mechanism] += 1
            if coloured[mechanism] + 1 == bounds[mechanism + 1] - bounds[mechanism]:
                for last in rows[bounds[mechanism] : bounds[mechanism + 1]]:
                    if not colours[last]:
                        tallies[last, totals[mechanism]] += votes[mechanism]
                        a, b, c = tallies[last, 1], tallies[last, 2], tallies[last, 3]
                        leads[last] = max(0.0, 2 * max(a, b, c) + min(a, b, c) - (a + b + c))
    return colours


@kernel
def anneal_colours(
    starts: Indices, members: Indices, votes: Floats, colours: Indices, totals: Indices, heat: Floats, random: Words
) -> None:
    """Recolours one detector at a time, with each sweep's noise as a share of its votes, and then with none."""
    tally = np.zeros(4)
    for sweep in range(len(heat) + _COLD_SWEEPS):
        for detector in range(len(colours)):
            own, old = members[starts[detector] : starts[detector + 1]], colours[detector]
            tally[0] = tally[1] = tally[2] = tally[3] = 0
            for mechanism in own:
                tally[totals[mechanism] ^ old] += votes[mechanism]
            noise = (tally[0] + tally[1] + tally[2] + tally[3]) * heat[sweep] if sweep < len(heat) else 0.0
            new = (old + draw(random, 2)) % 3 + 1
            for colour in (1, 2, 3):
                new = colour if colour != old and noise == 0 and (new == old or tally[colour] > tally[new]) else new
            if tally[new] - tally[old] > 1e-9 + noise * np.log((1 + draw(random, 1 << 20)) / (1 << 20)):
                colours[detector] = new
                for mechanism in own:
                    totals[mechanism] ^= old ^ new
