"""The spaces in turn, and the choice among their best orders."""

import contextlib
import warnings

import numpy as np

from ...core.search import Bounds, Effort, Spent, narrow
from ...core.sparse import Indices
from ..codes.code import Layout
from ..codes.problems import code_bounds
from ..orders.order import GateOrder, gate_times, order_of_times
from ._choice import best_order
from ._descent import Descent
from ._gates import Gates, collapsed, window
from ._spaces import Quotient, Space, in_turn, interleaved, left_right, sandwich
from ._structure import halves, translations

_WORK = 800_000_000
"""For a code of up to 150 qubits at effort 1."""
_MOST_QUBITS = 10_000
_MOST_INTERLEAVED = 150
"""The most orbits of gates. With more, the annealing seldom finds a valid order."""


def search_order(layout: Layout, rival: GateOrder, *, effort: int, may_mix: bool, needs_proof: bool) -> GateOrder:
    """The best order found, which is the rival unless another beats it. X and Z checks overlap only with `may_mix`."""
    gates = Gates(layout)
    if gates.n > _MOST_QUBITS:
        return _unsearched(gates, rival, may_mix=may_mix)
    # In a large code each unit of work takes longer, and no proof is within reach anyway.
    work = _WORK * effort * (3 if 150 < gates.n <= 1000 else 2) // 2
    caps = _code_distances(layout, work // 20)
    plain = Quotient(gates, [])
    split = halves(gates, plain.qubits)
    symmetric = Quotient(gates, translations(gates, split))
    sides = [side for side in (0, 1) if side in gates.sides]
    full = min(caps[side] for side in sides), sum(caps[side] for side in sides)
    tried: list[tuple[tuple[int, int], Space]] = []
    candidates: list[Indices] = []
    left = int(0.6 * work)

    def improve(space: Space, share: float) -> None:
        nonlocal left
        groups, scores = [sides] if space.interleaves else [[side] for side in sides], []
        for group in groups:
            descent = Descent(space, group, caps, seed=len(tried), proof_work=max(min(work, left), 0) // 12)
            left -= descent.run(
                max(int(left * share) // len(groups), 1), patience=(200 if space.is_free else 30) * effort
            )
            scores.append(descent.score)
        tried.append(((min(each[0] for each in scores), sum(each[1] for each in scores)), space))
        candidates.extend(descent.leaders[-3:] if space.interleaves else [space.times[space.quotient.orbits]])

    def is_short(*, but: Space | None = None) -> bool:
        return all(score < full for score, space in tried if space is not but)

    may_mix = may_mix and gates.commute and len(sides) == 2
    may_be_free = may_mix and len(symmetric.firsts) <= _MOST_INTERLEAVED
    share = 0.12 if may_be_free else 0.35
    if may_mix:
        split = halves(gates, symmetric.qubits)
        improve(left_right(symmetric, split), share)
        if sandwiches := list(filter(None, (sandwich(symmetric, each) for each in (split, 1 - split)))):
            improve(min(sandwiches, key=lambda space: space.ranges.max()), share)
    deep = in_turn(symmetric)
    if is_short():
        improve(deep, share if may_mix else 0.7)
    if is_short() and symmetric.symmetries:
        _, space = max((each for each in tried if not each[1].interleaves), key=lambda each: each[0])
        improve(space.without_symmetry(plain), share if may_be_free else 1)
    for spare in (0, 1):
        if may_be_free and is_short(but=deep):
            improve(interleaved(symmetric, spare), 1 if spare else 0.5)
    orders = [order_of_times(layout.checks, gates.split(each)) for each in candidates]
    left = int(0.4 * work) + min(max(left, 0), work // 4)
    return best_order(gates, rival, orders, caps, symmetric.symmetries, work=left, needs_proof=needs_proof)


def _unsearched(gates: Gates, rival: GateOrder, *, may_mix: bool) -> GateOrder:
    warnings.warn(
        f"no gate order is searched for over {_MOST_QUBITS:,} qubits, so hook errors may lower the distance",
        stacklevel=1,
    )
    if not may_mix or gates.layout.halves is None:
        return rival
    times = left_right(Quotient(gates, []), np.array(gates.layout.halves)).times
    return min(rival, order_of_times(gates.layout.checks, gates.split(times)), key=lambda order: order.period)


def order_interval(layout: Layout, order: GateOrder, basis: str, *, work: int) -> tuple[float, float]:
    """Bounds on the distance of a memory of three rounds or more, in which any gate, reset, result or wait can fail."""
    gates, lowers, uppers = Gates(layout), [], []
    times = np.concatenate(gate_times(order, layout))
    for side in {"Z": [0], "X": [1], "both": [0, 1]}[basis]:
        faults = gates.faults(times, side)
        lowers.append(_narrowed(Bounds(collapsed(faults)), work // 2).lower)
        uppers += [_narrowed(Bounds(window(faults, 1)[0]), work // 2).upper, _lightest(layout, "XZ"[side])]
    return min(lowers), min(uppers)


def _narrowed(bounds: Bounds, work: int) -> Bounds:
    with contextlib.suppress(Spent):
        narrow([bounds], Effort(work=work))
    return bounds


def _code_distances(layout: Layout, work: int) -> list[int]:
    """Upper bounds, for the errors of each side."""
    return [int(_narrowed(bounds, work // 2).upper) for bounds in code_bounds(layout).values()]


def _lightest(layout: Layout, basis: str) -> int:
    return min(len(operator.qubits) for operator in layout.logicals[basis])
