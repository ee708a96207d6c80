"""The one writer of memory circuits, for every family and noise model."""

from collections import defaultdict
from collections.abc import Sequence
from typing import cast

from ...core.circuit_text import block_text, parse_block
from ..codes.code import Code, Layout, Operator, Probe, ScheduledCode, WordCode
from ..codes.paulis import Pauli
from ..noise.erasure import with_heralds
from ..noise.settings import Noise
from ..orders.order import GateOrder, as_schedule, as_timing
from ..writing.cz_rounds import cz_round
from ..writing.detectors import Detectors, Outcomes, format_coordinates
from ..writing.rounds import DATA_NOISE, MEASUREMENTS, RESETS, Operation, Round, cx_round, direct_round
from ..writing.tape import Tape
from ..writing.timeline import Step, Window, fold_rounds
from ..writing.word_plan import WordPlan
from ..writing.word_rounds import ancilla_rounds, capacity_rounds, shortest_cycle

_DATA_ROUND = -1
"""Stands for the round of the operations that prepare and read the data."""
_HERALD_TYPE = -1
"""The last coordinate of a herald's detector. Chromobius leaves such detectors out."""


class MemoryWriter:
    """Writes one circuit. Its ends are of two kinds.

    Transversal ends reset and measure each data qubit, so they fix the checks and logicals of one basis. Ideal ends
    measure all checks and the logicals without noise, for memories that need more than that.

    In periodic time the two ideal ends are one round. A padding bit for each check stands for its faulty result, and
    joins the detectors of both.
    """

    def __init__(
        self,
        code: Code,
        noise: Noise,
        basis: str,
        *,
        rounds: int,
        words: WordPlan | None,
        is_periodic: bool,
        order: GateOrder | None,
    ) -> None:
        self._layout = layout = code.layout
        self._data = range(code.n)
        self._rounds = rounds - is_periodic
        self._is_periodic, self._erases = is_periodic, noise._erases
        self._words, self._order = words, order
        method = noise._model.checks
        self._ideal_ends = self._has_ideal_ends(noise, basis)
        self._bases = "XZ" if basis == "both" else basis
        self._logicals = self._kept_logicals()
        self._pauli = "Z" if basis == "both" else layout.logicals[basis][0].pauli
        self._end_checks = [
            index
            for index, check in enumerate(layout.checks)
            if self._ideal_ends or check.operator.pauli == self._pauli
        ]
        self._coordinates = dict(enumerate(layout.coordinates))
        self._uses_cz = method == "cz"
        self._frame = "Z" if self._ideal_ends else self._pauli
        if words is None:
            self._cycle = self._own_cycle(cast(ScheduledCode, code), method)
        elif method == "none":
            self._cycle = capacity_rounds(layout, words.turns)
            self._rounds = len(self._cycle)
        else:
            self._cycle = self._word_cycle(cast(WordCode, code), words, method)
        if basis == "both":
            self._add_references(len(self._logicals) // 2)
        self._tape = Tape(noise._channels(self._protected_paulis()))
        self._detectors = Detectors(layout, self._tape, gauge_fixing=words is not None and words.gauge_fixing)
        self._outcomes: defaultdict[int, dict[int, Sequence[int]]] = defaultdict(dict)

    def text(self) -> str:
        for qubit, coordinates in sorted(self._coordinates.items()):
            self._tape.write(f"QUBIT_COORDS({format_coordinates(coordinates)}) {qubit}")
        seam = self._draw_seam() if self._is_periodic else range(0)
        if self._ideal_ends:
            self._tape.live.update(self._data)
            for outcomes in self._measure_ideally(at_start=True):
                self._detectors.note(_with_seam(outcomes, seam))
            self._tape.write("TICK")
        else:
            self._detectors.note(dict.fromkeys(self._end_checks, ()))
        lines = self._tape.cut()
        folded, skipped = self._write_rounds()
        if self._is_periodic:
            self._tape.step([Operation(DATA_NOISE, self._data)])
            seam = range(seam.start - skipped, seam.stop - skipped)
            self._detectors.require_reach(
                seam.start, cause="--rounds: periodic time joins results", fix="lower --rounds"
            )
        for outcomes in self._measure_ideally(at_start=False) if self._ideal_ends else [self._interpret_readout()]:
            self._detectors.compare(_with_seam(outcomes, seam))
            self._detectors.next_round()
        text = "\n".join([*lines, *folded, *self._tape.cut(), ""])
        return self._with_heralds(text) if self._erases else text

    def _has_ideal_ends(self, noise: Noise, basis: str) -> bool:
        sees_both_types = noise.eta is not None or any(check.operator.pauli == "Y" for check in self._layout.checks)
        return basis == "both" or (sees_both_types and noise._model.checks in ("none", "direct"))

    def _kept_logicals(self) -> list[Operator]:
        """The observables. For both bases, some that commute and then as many that commute."""
        return [operator for name in self._bases for operator in self._layout.logicals[name]]

    def _protected_paulis(self) -> str:
        return "".join({self._layout.logicals[name][0].pauli for name in self._bases})

    def _with_heralds(self, text: str) -> str:
        places = {qubit: f"({format_coordinates(at)}, 0, {_HERALD_TYPE})" for qubit, at in self._coordinates.items()}
        return block_text(with_heralds(parse_block(text), places))

    def _own_cycle(self, code: ScheduledCode, method: str) -> list[Round]:
        layout = self._layout
        if method in ("none", "direct"):
            # With transversal ends the data errors are of one type, and the other checks would see none.
            return [direct_round(layout, self._end_checks if method == "direct" else ())]
        schedule = as_schedule(self._order, layout) if self._order else code.schedule
        self._place_ancillas([probe for probes in schedule.cycle for probe in probes])
        if method == "cx":
            return [cx_round(layout, probes, period=schedule.period) for probes in schedule.cycle]
        return [cz_round(layout, probes, resting_frame=self._frame) for probes in schedule.cycle]

    def _word_cycle(self, code: WordCode, words: WordPlan, method: str) -> list[Round]:
        turns = shortest_cycle(words.turns)
        if method == "direct":
            return [direct_round(self._layout, turn.checks) for turn in turns]
        frame = self._frame if self._uses_cz else None
        timing = as_timing(self._order, self._layout) if self._order else code.timing
        cycle, probes = ancilla_rounds(self._layout, timing, turns, rounds=self._rounds, resting_frame=frame)
        self._place_ancillas(probes)
        return cycle

    def _place_ancillas(self, probes: Sequence[Probe], layout: Layout | None = None) -> None:
        """An ancilla lies at its check, and any others less than a unit to the side."""
        first: dict[int, int] = {}
        for probe in probes:
            x, *others = (layout or self._layout).checks[probe.check].coordinates
            is_first = first.setdefault(probe.check, probe.ancilla) == probe.ancilla
            for share, ancilla in enumerate(probe.ancillas, start=not is_first):
                self._coordinates[ancilla] = (x + share / max(len(probe.ancillas), 2) if share else x, *others)

    def _draw_seam(self) -> range:
        """The faulty results of the round that closes periodic time.

        Faulty results that wind around time cross this round an odd number of times, which is a temporal logical error.
        """
        seam = self._tape.pad(len(self._layout.checks))
        relations = [relation for name in self._bases for relation in (self._layout.relations or {})[name]]
        for index, relation in enumerate(relations, start=len(self._logicals)):
            self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", [seam[check] for check in relation])
        return seam

    def _write_rounds(self) -> tuple[list[str], int]:
        """The text of the rounds, and between ideal ends the number of records that folding kept off the tape."""
        start = self._tape.records
        lines = fold_rounds(self._cycle, self._rounds, self._write_window)
        if not self._ideal_ends:
            return lines, 0
        measured = [each.checks for each in self._cycle]
        passes, rest = divmod(self._rounds, len(measured))
        skipped = passes * sum(map(len, measured)) + sum(map(len, measured[:rest])) - (self._tape.records - start)
        # A check that no round measures is compared from end to end.
        self._detectors.age(set(self._end_checks).difference(*measured), skipped)
        return lines, skipped

    def _add_references(self, k: int) -> None:
        """Extends the logicals onto k noiseless qubits, so that all 2k commute and can be measured.

        Each of the first k gets one of its own, and each of the rest gets those of the ones that it anticommutes with.
        """
        first = max(self._coordinates) + 1
        for index in range(k):
            self._coordinates[first + index] = (*[-1] * (len(self._coordinates[0]) - 1), index)
        paulis = [Pauli.of(operator) for operator in self._logicals]
        own, other = (self._layout.logicals[name][0].pauli for name in "XZ")
        references = [Operator(own, (first + index,)) for index in range(k)]
        references += [
            Operator(other, tuple(first + index for index in range(k) if each.anticommutes(paulis[index])))
            for each in paulis[k:]
        ]
        self._logicals = [each.times(more) for each, more in zip(self._logicals, references, strict=True)]

    def _write_window(self, window: Window) -> list[str]:
        steps = window.steps
        pauli = "Z" if self._uses_cz else self._pauli
        if not self._ideal_ends and window.round == 0:
            steps = self._prepend(Operation(RESETS[pauli], self._data), steps)
        if not self._ideal_ends and window.is_last:
            steps = self._prepend(Operation(MEASUREMENTS[pauli], self._data, self._data), steps[::-1])[::-1]
        for step in steps:
            for (number, operation), records in zip(step, self._tape.step([each for _, each in step]), strict=True):
                found = self._outcomes[number]
                for check, record in zip(operation.checks, records, strict=True):
                    found[check] = (*found.get(check, ()), record)
        outcomes = self._outcomes.pop(window.round, {})
        self._compare(window.round, outcomes)
        if outcomes or self._words:
            self._detectors.next_round()
        return self._tape.cut()

    def _compare(self, number: int, outcomes: Outcomes) -> None:
        self._detectors.compare(outcomes)

    def _prepend(self, operation: Operation, steps: list[Step]) -> list[Step]:
        """Puts an operation on all the data first. It joins the first step if the data are free then.

        With CZ gates it always takes a step of its own, as in Google's bivariate bicycle circuits.
        """
        added = (_DATA_ROUND, operation)
        if self._uses_cz or not steps or any(each.products or min(each.targets) in self._data for _, each in steps[0]):
            return [[added], *steps]
        return [[*steps[0], added], *steps[1:]]

    def _measure_ideally(self, *, at_start: bool) -> list[Outcomes]:
        """Gauge operators do not commute, so each Pauli has a round. That of the word's nearest letter is innermost."""
        checks, groups = self._layout.checks, [self._end_checks]
        if self._words is not None:
            paulis = [turn.pauli for turn in self._words.turns if turn.pauli != "I"] or [self._pauli]
            inner = paulis[0 if at_start else -1]
            order = sorted("XZ", key=lambda pauli: (pauli == inner) == at_start)
            groups = [[index for index in self._end_checks if checks[index].operator.pauli == each] for each in order]
        found: list[Outcomes] = []
        for group in filter(None, groups):
            records = self._tape.measure_products([checks[index].operator for index in group])
            found.append(dict(zip(group, zip(records), strict=True)))
        self._measure_logicals(at_start=at_start)
        return found

    def _measure_logicals(self, *, at_start: bool) -> None:
        self._observe(self._logicals)

    def _observe(self, operators: Sequence[Operator], *, first: int = 0) -> None:
        """Measures operators without noise, into the observables from `first` on."""
        for index, record in enumerate(self._tape.measure_products(operators) if operators else (), start=first):
            self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", [record])

    def _interpret_readout(self) -> Outcomes:
        def records(operator: Operator) -> list[int]:
            return [record for qubit in operator.qubits for record in self._outcomes[_DATA_ROUND][qubit]]

        for index, operator in enumerate(self._logicals):
            self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", records(operator))
        return {index: records(self._layout.checks[index].operator) for index in self._end_checks}


def _with_seam(outcomes: Outcomes, seam: range) -> Outcomes:
    return {check: [seam[check], *records] for check, records in outcomes.items()} if seam else outcomes
