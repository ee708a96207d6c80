"""A quick look at the circuits that were written: their depth, and their distance beside their code's."""

import contextlib
import math
import warnings
from collections.abc import Iterator, Sequence

import stim

from ...circuits import MemoryExperiment
from ...circuits.codes.code import Code
from ...circuits.noise.erasure import without_herald_detectors
from ._result import Distance

_WORK = 200_000_000
"""Shared by all the circuits, down to a tenth for each."""
_MOST_GATES = 15_000
"""In all rounds. Beyond that, deriving the error model takes too long, and the gate order alone gives the bounds."""
_MOST_QUBITS = 10_000
_EVERY_FAULT = ("uniform", "si1000", "depolarizing")
_ASIDE = {"p", "q"}


def survey(experiments: Sequence[MemoryExperiment]) -> Iterator[str]:
    """A line for each circuit with gates, apart from its rate. It warns of each whose distance is below its code's."""
    groups: dict[str, MemoryExperiment] = {}
    for each in sorted(experiments, key=lambda each: not each.noise.p):
        if each._ordering is not None:
            terms = each.file_name.removesuffix(".stim").split(",")
            groups.setdefault(",".join(term for term in terms if term.partition("=")[0] not in _ASIDE), each)
    work, of_codes = _WORK // min(len(groups) or 1, 10), dict[int, Distance]()
    for name, each in groups.items():
        line = f"{name}: depth {each.depth}" if each.code.n <= 100 * _MOST_QUBITS else name
        if each.code.n > _MOST_QUBITS:
            yield f"{line}; the circuit is too large for a quick look at its distance"
            continue
        if id(each.code) not in of_codes:
            of_codes[id(each.code)] = _of_code(each.code, work // 4)
        ours, codes = _of_circuit(each, work), of_codes[id(each.code)]
        hint = "" if ours.is_exact else "; 'demforge distance' can narrow it"
        yield f"{line}, circuit {ours}, code {codes}{hint}" if ours.lower else f"{line}, {ours}"
        if ours.upper and codes.lower and ours.upper < codes.lower:
            searched = each._ordering and each._ordering.search_key
            advice = "a search with more --effort may" if searched else "--gate_order search may"
            warnings.warn(
                f"the circuit's distance is {'' if ours.is_exact else 'at most '}{ours.upper}, below the code's "
                f"{'' if codes.is_exact else 'at least '}{codes.lower}; {advice} raise it",
                stacklevel=2,
            )


def _of_code(code: Code, work: int) -> Distance:
    from ...core.search import Effort, Spent
    from ._of_code import CodeSearch

    if code.distance is not None:
        return Distance(lower=code.distance, upper=code.distance)
    search = CodeSearch(code, None)
    with contextlib.suppress(Spent):
        search.narrow(Effort(work=work), lambda: None)
    return search.result()


def _of_circuit(experiment: MemoryExperiment, work: int) -> Distance:
    from ...circuits.search import order_interval
    from ...core.search import Effort, Spent
    from ._of_model import ModelSearch

    layout, has_words = experiment.code.layout, experiment._words is not None
    gates = sum(len(check.operator.qubits) for check in layout.checks) * experiment.num_rounds // (1 + has_words)
    if gates > _MOST_GATES and (order := experiment.order):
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
