"""A quick look at the circuits that were written: their depth, and their distance beside their code's."""

import contextlib
import math
import warnings
from collections.abc import Iterator, Sequence

import stim

from ...circuits import MeasurementExperiment, MemoryExperiment
from ...circuits.codes.code import Code
from ...circuits.noise.erasure import without_herald_detectors
from ._result import Distance

_WORK = 200_000_000
"""Shared by all the circuits, down to a tenth for each."""
_MOST_GATES = 15_000
"""In all rounds. Beyond that, deriving the error model takes too long, and the gate order alone gives the bounds."""
_MOST_MEASUREMENT_GATES = 60_000
_MOST_QUBITS = 10_000
_EVERY_FAULT = ("uniform", "si1000", "depolarizing")
_ASIDE = {"p", "q"}


def survey(experiments: Sequence[MemoryExperiment]) -> Iterator[str]:
    """A line for each circuit with gates or a graph, apart from its rate. It warns of a distance below the code's."""
    groups: dict[str, MemoryExperiment] = {}
    for each in sorted(experiments, key=lambda each: not each.noise.p):
        if each._ordering is not None or isinstance(each, MeasurementExperiment):
            terms = each.file_name.removesuffix(".stim").split(",")
            groups.setdefault(",".join(term for term in terms if term.partition("=")[0] not in _ASIDE), each)
    work, of_codes = _WORK // min(len(groups) or 1, 10), dict[int, Distance]()
    for name, each in groups.items():
        facts = list(_of_graph(each, work)) if isinstance(each, MeasurementExperiment) else []
        facts += [f"depth {each.depth}"] if each._ordering and each.code.n <= 100 * _MOST_QUBITS else []
        line = f"{name}: {', '.join(facts)}" if facts else name
        if each.code.n > _MOST_QUBITS:
            yield f"{line}; the circuit is too large for a quick look at its distance"
            continue
        if id(each.code) not in of_codes:
            of_codes[id(each.code)] = _of_code(each.code, work // 4)
        ours, codes = _of_circuit(each, work), of_codes[id(each.code)]
        hint = "" if ours.is_exact else "; 'demforge distance' can narrow it"
        yield f"{line}, circuit {ours}, code {codes}{hint}" if ours.lower else f"{line}, {ours}"
        if ours.upper and codes.lower and ours.upper < codes.lower:
            warnings.warn(
                f"the circuit's distance is {'' if ours.is_exact else 'at most '}{ours.upper}, below the code's "
                f"{'' if codes.is_exact else 'at least '}{codes.lower}; {_advice(each, ours.upper)} raise it",
                stacklevel=2,
            )


def _advice(experiment: MemoryExperiment, distance: int) -> str:
    if getattr(experiment, "merged_rounds", None) == distance:
        return "more --merged_rounds may"
    if experiment._ordering is None:
        return "another operator of its class may"
    return "a search with more --effort may" if experiment._ordering.search_key else "--gate_order search may"


def _of_graph(experiment: MeasurementExperiment, work: int) -> Iterator[str]:
    code = experiment.deformed_code
    edges, vertices = len(code.edges), code.operator.weight
    cycles = code.added_qubits - edges - vertices
    yield f"{code.added_qubits} added qubits (edges {edges}, vertex checks {vertices}, cycle checks {cycles})"
    if code.k:
        yield f"deformed code {_of_code(code, work // 2)}"


def _of_code(code: Code, work: int) -> Distance:
    from ...circuits.codes.problems import code_interval

    lower, upper = (code.distance, code.distance) if code.distance else code_interval(code.layout, work=work)
    return Distance(lower=lower, upper=upper)


def _of_circuit(experiment: MemoryExperiment, work: int) -> Distance:
    from ...circuits.search import order_interval
    from ...core.search import Effort, Spent
    from ._of_model import ModelSearch

    layout, has_words = experiment.code.layout, experiment._words is not None
    gates = sum(len(check.operator.qubits) for check in layout.checks) * experiment.num_rounds // (1 + has_words)
    if isinstance(experiment, MeasurementExperiment):  # Its gate order alone bounds nothing.
        if gates * (experiment.blocks or 1) > _MOST_MEASUREMENT_GATES:
            return Distance(lower=1, upper=None)
    elif gates > _MOST_GATES and (order := experiment.order):
        lower, upper = order_interval(layout, order, experiment.basis, work=work)
        noise = experiment.noise
        has_every_fault = noise.name in _EVERY_FAULT and noise.p and noise.erasure != 1
        holds = has_every_fault and not has_words and experiment.num_rounds > 2
        return Distance(lower=int(lower), upper=int(upper) if holds and upper < math.inf else None)
    # With its herald, an erasure would count as two faults: one that flips, and one that hides the herald.
    search = ModelSearch(stim.Circuit(without_herald_detectors(experiment.text())))
    with contextlib.suppress(Spent):
        search.narrow(Effort(work=work), lambda: None)
    return search.result()
