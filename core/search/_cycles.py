"""The exact shortcut for a graph: no column has more than two checks, so a lightest solution is a shortest cycle."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..kernels.jit import kernel
from ..sparse import Indices, Words, light_columns
from ._effort import Effort, Outcome, Share
from ._problem import Problem


def shortest_cycle(problem: Problem, effort: Effort) -> Outcome:
    """For a problem in which no labelled column is without checks. If complete, the lightest line is the answer."""
    columns, ends = light_columns(problem.checks)
    order = np.argsort(ends.ravel(), kind="stable")
    starts = np.searchsorted(ends.ravel()[order], np.arange(problem.height + 2))
    # A solution has a labelled edge, so it passes through one of these. The boundary is last, and so goes first.
    roots = np.unique(ends[problem.labels[columns].any(axis=1), 1])[::-1].copy()
    return effort.run(partial(_search, starts, ends.ravel()[order ^ 1], columns[order >> 1], problem.labels, roots))


@kernel
def _search(
    starts: Indices, far_ends: Indices, edges: Indices, labels: Words, roots: Indices, share: Share
) -> tuple[NDArray[np.int32], bool, int]:
    """Two shortest paths from a root that meet with different labels close a solution (Itai and Rodeh, 1978).

    If they share edges, a shorter one exists, which another root finds. A root is deleted once its cycles are known.
    """
    count, words = len(starts) - 1, labels.shape[1]
    depths, queue, parents, arrivals = np.zeros((4, count), np.int64)
    seen_from, is_deleted, paths = np.full(count, -1), np.zeros(count, np.bool_), np.zeros((count, words), np.uint64)
    found, best, work = np.full((1, 2 * count + 1), -1, np.int32), 2 * count + 1, 0
    for turn, root in enumerate(roots):
        if work >= share.work or share.stop[0]:
            return found, False, work
        queue[0], depths[root], seen_from[root], paths[root] = root, 0, root, 0
        head, tail = 0, 1 if turn % share.threads == share.thread else 0
        while head < tail and 2 * depths[queue[head]] + 1 < best:
            node, head = queue[head], head + 1
            work += starts[node + 1] - starts[node]
            for half in range(starts[node], starts[node + 1]):
                far, edge = far_ends[half], edges[half]
                if is_deleted[far]:
                    continue
                if seen_from[far] != root:
                    seen_from[far], depths[far], parents[far], arrivals[far] = root, depths[node] + 1, node, edge
                    queue[tail], tail = far, tail + 1
                    for word in range(words):
                        paths[far, word] = paths[node, word] ^ labels[edge, word]
                elif depths[node] + depths[far] + 1 < best:
                    differ = False
                    for word in range(words):
                        differ |= paths[node, word] ^ labels[edge, word] != paths[far, word]
                    if differ:
                        found[0, :best] = -1
                        found[0, 0], best, one, other = edge, 1, node, far
                        while one != other:
                            one, other = (one, other) if depths[one] >= depths[other] else (other, one)
                            found[0, best], best, one = arrivals[one], best + 1, parents[one]
        is_deleted[root] = True
    return found, True, work
