"""Decoding the classical code that redundant matchings form, by the Walsh-Hadamard transform."""

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices
from ...dem_tools.model.shots import Packed


@kernel
def decode_outer_code(votes: Packed, weights: Indices, patterns: Indices, bounds: Indices) -> Packed:
    """For each shot, the message whose parities agree with the greatest weight of votes.

    The first votes are the message's own bits, and win ties. Those bits come in blocks from `bounds`, and
    `patterns[block, vote]` is the vote's share of a block. With several blocks each is solved in turn while the others
    stand, which need not find the best message.
    """
    messages = votes[:, : bounds[-1]].copy()
    signed, scores = np.empty(len(weights), np.int64), np.empty(1 << np.max(bounds[1:] - bounds[:-1]), np.int64)
    for shot in range(len(votes)):
        _decode(votes[shot], weights, patterns, bounds, messages[shot], signed, scores)
    return messages


@subroutine
def _decode(
    votes: Packed,
    weights: Indices,
    patterns: Indices,
    bounds: Indices,
    message: Packed,
    signed: Indices,
    scores: Indices,
) -> None:
    """`signed` holds each vote's weight, negated if it disagrees with the message."""
    for vote in range(len(weights)):
        signed[vote] = -weights[vote] if votes[vote] else weights[vote]
    for block in range(len(patterns)):
        own = 0
        for bit in range(bounds[block + 1] - bounds[block]):
            own |= (1 if message[bounds[block] + bit] else 0) << bit
        _flip(signed, patterns[block], own)
    block, unchanged = 0, 0 if signed.min() < 0 else len(patterns)
    while unchanged < len(patterns):
        size = bounds[block + 1] - bounds[block]
        change = _best_change(signed, patterns[block], scores[: 1 << size])
        _flip(signed, patterns[block], change)
        for bit in range(size):
            message[bounds[block] + bit] ^= change >> bit & 1
        block, unchanged = (block + 1) % len(patterns), 1 if change else unchanged + 1


@subroutine
def _flip(signed: Indices, patterns: Indices, change: int) -> None:
    """Negates the votes whose parity this change of the message flips."""
    for vote in range(len(signed)):
        shared = patterns[vote] & change
        while shared:
            shared &= shared - 1
            signed[vote] = -signed[vote]


@subroutine
def _best_change(signed: Indices, patterns: Indices, scores: Indices) -> int:
    for index in range(len(scores)):
        scores[index] = 0
    for vote in range(len(signed)):
        scores[patterns[vote]] += signed[vote]
    step = 1
    while step < len(scores):
        for start in range(0, len(scores), 2 * step):
            for low in range(start, start + step):
                scores[low], scores[low + step] = scores[low] + scores[low + step], scores[low] - scores[low + step]
        step *= 2
    best = 0
    for index in range(len(scores)):
        best = index if scores[index] > scores[best] else best
    return best
