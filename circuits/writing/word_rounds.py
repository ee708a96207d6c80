"""The rounds of a schedule word (Higgott and Breuckmann, PRX 11, 031039, Sec. V C), under each kind of noise."""

import functools
from collections import defaultdict
from collections.abc import Sequence

from ..codes.code import Layout, Probe, Timing
from .cz_rounds import cz_round
from .rounds import IDLE, Operation, Round, cx_round, direct_round
from .word_plan import Turn


def shortest_cycle(turns: Sequence[Turn]) -> list[Turn]:
    """The shortest part whose repeats make the word, so that `REPEAT` also folds a word such as (ZX)^20."""
    sizes = (size for size in range(1, len(turns) + 1) if len(turns) % size == 0)
    return list(turns[: next(size for size in sizes if turns[size:] == turns[:-size])])


def capacity_rounds(layout: Layout, turns: Sequence[Turn]) -> list[Round]:
    """Two passes of the word, with the only layer of errors between them."""
    passes = [*turns, *turns]
    return [direct_round(layout, turn.checks, errors=index == len(turns)) for index, turn in enumerate(passes)]


def ancilla_rounds(
    layout: Layout, timing: Timing, turns: Sequence[Turn], *, rounds: int, resting_frame: str | None
) -> tuple[list[Round], list[Probe]]:
    """A cycle of rounds, and a probe for each ancilla. The gates are CZ if there is a resting frame, and CX if not."""
    # An ancilla is busy from the step before its first gate to the step after its last. CZ rounds do not overlap.
    slow = {check for check, times in enumerate(timing.gates) if max(times) - min(times) + 2 > timing.period}
    cycle = _take_turns(turns, set() if resting_frame else slow, rounds=rounds)
    used = sorted({(check in second, check) for turn, second in set(cycle) for check in turn.checks})
    probes = {}
    for ancilla, (is_second, check) in enumerate(used, start=len(layout.coordinates)):
        times = timing.gates[check]
        probes[is_second, check] = Probe(check, ancilla, min(times) - 1, times, max(times) + 1)

    @functools.cache
    def make(turn: Turn, second: frozenset[int]) -> Round:
        chosen = [probes[check in second, check] for check in turn.checks]
        if resting_frame and chosen:
            return cz_round(layout, chosen, resting_frame=resting_frame)
        if resting_frame:
            waiting = [Operation(IDLE, range(len(layout.coordinates)))]
            return Round(dict.fromkeys(range(timing.period), waiting), timing.period)
        steps = {0: [], **cx_round(layout, chosen, period=timing.period).steps}
        for time, qubits in _idle_qubits(layout, timing, turn).items():
            steps[time] = [*steps.get(time, ()), Operation(IDLE, sorted(qubits))]
        return Round(steps, timing.period)

    return [make(*each) for each in cycle], list(probes.values())


def _take_turns(turns: Sequence[Turn], slow: set[int], *, rounds: int) -> list[tuple[Turn, frozenset[int]]]:
    """Each round of a cycle, with the checks that use their second ancilla because the first is still busy."""
    if len(turns) % 2 and slow.intersection(*(turn.checks for turn in set(turns))):
        turns = [*turns, *turns]
    turns = turns[:rounds]
    cycle: list[tuple[Turn, frozenset[int]]] = []
    busy: set[int] = set()
    # The second pass sees how the first one ended, and so is the one that can follow itself.
    for turn in turns if rounds == len(turns) else [*turns, *turns]:
        cycle.append((turn, frozenset(busy.intersection(turn.checks))))
        busy = slow.intersection(turn.checks) - busy
    return cycle[-len(turns) :]


def _idle_qubits(layout: Layout, timing: Timing, turn: Turn) -> dict[int, list[int]]:
    """The data qubits that idle at each time: in place of each omitted gate, or for all of a round of I."""
    idle: defaultdict[int, list[int]] = defaultdict(list)
    if turn.pauli != "I":
        for check in turn.skipped:
            for time, qubit in zip(timing.gates[check], layout.checks[check].operator.qubits, strict=True):
                idle[time].append(qubit)
        return idle
    first: dict[int, int] = {}
    for times, each in zip(timing.gates, layout.checks, strict=True):
        for time, qubit in zip(times, each.operator.qubits, strict=True):
            first[qubit] = min(time, first.get(qubit, time))
    for qubit in range(len(layout.coordinates)):
        for step in range(timing.period):
            idle[first.get(qubit, 1) + step].append(qubit)
    return idle
