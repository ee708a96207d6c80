"""Surface codes on closed tilings, with qubits on the edges, Z checks on the faces and X checks on the vertices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from ...core import InputError
from ...core.limits import require_within
from ...core.values import digest, read_integer
from ..codes.code import Check, Layout, Operator, Probe, Schedule, Stabilizer
from ._darts import label_darts, orbits
from ._homology import bare_logicals, surface_distance
from ._hyperbolic_groups import group_darts
from ._relators import MOST_LETTERS
from ._timetables import MOST_LABELS, Labelling, labellings, timetable


@dataclass(frozen=True, kw_only=True)
class HyperbolicCode:
    """A surface code on a regular tiling, with its exact distance."""

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

    labels: Mapping[str, str] = field(hash=False)
    n: int
    k: int
    distance: int
    layout: Layout = field(repr=False, compare=False)
    labelling: Labelling = field(repr=False)
    _dart_labels: Sequence[Sequence[int]] = field(repr=False, compare=False)
    """For each check, the label of the dart of each of its qubits."""

    @cached_property
    def schedule(self) -> Schedule:
        """Where the labels repeat around a check, each run of them has an ancilla of a cat state."""
        if (table := timetable(self.labelling)) is None:
            raise InputError(f"no timetable was found for the labels modulo {self.labelling.n}")
        parts = []
        for check, labels in zip(self.layout.checks, self._dart_labels, strict=True):
            steps, run = table[side := int(check.operator.pauli == "X")], self.labelling.runs[side]
            parts.append(([steps[label] for label in labels], [place // run for place in range(len(labels))]))
        lead = max(shares[-1].bit_length() for _, shares in parts) + 1
        probes, ancilla = [], self.n
        for index, (times, shares) in enumerate(parts):
            gates = tuple(lead + time for time in times)
            reset = min(gates) - 1 - shares[-1].bit_length()
            probes.append(Probe(index, ancilla, reset, gates, max(gates) + 1, tuple(shares) if shares[-1] else ()))
            ancilla = probes[-1].ancillas.stop
        return Schedule(period=max(probe.measure for probe in probes) + 1, cycle=(tuple(probes),))


def hyperbolic_code(
    *, order: int | None = None, faces: int = 8, degree: int = 4, relators: str | Sequence[str] | None = None
) -> HyperbolicCode:
    """The code of a {faces, degree} tiling: the first of an order in `hyperbolic_groups()`, or that of one's relators.

    Its gates are scheduled by labels of the tiling's corners, as in App. H of Higgott and Breuckmann. A tiling that has
    no such labels is refused.

    >>> code = hyperbolic_code(faces=3, degree=6, relators="(rSS)^4")
    >>> code.n, code.k, code.distance
    (48, 2, 4)
    """
    sides, meeting = read_integer(faces, flag="faces", least=3), read_integer(degree, flag="degree", least=3)
    if meeting > MOST_LETTERS:
        raise InputError(f"--degree: a vertex may have up to {MOST_LETTERS:,} faces, but got {meeting}")
    rho, sigma = group_darts(order=order, faces=sides, degree=meeting, relators=relators)
    name, n = f"the {{{sides},{meeting}}} tiling of order {len(rho)}", len(rho) // 2
    require_within("DENSE_QUBITS", n, f"--relators: {name} has {{}} qubits")
    if n - len(rho) // sides - len(rho) // meeting + 2 < 1:
        raise InputError(f"--relators: {name} is a sphere, so k = 0; use more --faces or a higher --degree")
    labelling, labels = _labelled(rho, sigma, labellings(sides, meeting), name)
    edges, checks, dart_labels = orbits([sigma[dart] for dart in rho]), [], []
    for y, pauli, turn in ((1, "X", sigma), (2, "Z", rho)):
        for x, darts in enumerate(_cycles(turn)):
            if len({edges[dart] for dart in darts}) < len(darts):
                raise InputError(f"--relators: {name} is so small that a check has the same edge twice; drop a relator")
            checks.append(Check(Operator(pauli, tuple(edges[dart] for dart in darts)), (x, y)))
            dart_labels.append([labels[dart] for dart in darts])
    stabilizers = tuple(Stabilizer((index,), check.coordinates) for index, check in enumerate(checks))
    layout = Layout(
        coordinates=tuple((qubit, 0) for qubit in range(n)),
        checks=tuple(checks),
        logicals=bare_logicals(checks, stabilizers, n),
        stabilizers=stabilizers,
        faces=tuple(range(len(checks))),
    )
    terms = {"c": "hyperbolic", "faces": str(sides), "degree": str(meeting), "order": str(len(rho))}
    return HyperbolicCode(
        labels=terms | ({} if relators is None else {"group": digest(repr((rho, sigma)))}),
        n=n,
        k=len(layout.logicals["X"]),
        # All vertices are alike, and so are all faces.
        distance=surface_distance(layout, [0, len(checks) - 1]),
        layout=layout,
        labelling=labelling,
        _dart_labels=dart_labels,
    )


def _labelled(
    rho: Sequence[int], sigma: Sequence[int], candidates: list[Labelling], name: str
) -> tuple[Labelling, list[int]]:
    for each in candidates:
        if labels := label_darts(rho, sigma, modulus=each.n, steps=(each.x, each.y)):
            return each, labels
    cause = f"no tiling of that kind has labels in a cyclic group of order up to {MOST_LABELS}"
    if candidates:
        n, x, y = candidates[0]
        cause = f"its labels clash; with r = {x} and s = {y}, each relator must add up to a multiple of {n}"
    raise InputError(f"{name} cannot be scheduled: {cause}. 'demforge gen css' takes any code's matrices")


def _cycles(permutation: Sequence[int]) -> list[list[int]]:
    cycles: list[list[int]] = []
    for first, number in enumerate(orbits(permutation)):
        if number == len(cycles):
            cycles.append([first])
            while (dart := permutation[cycles[-1][-1]]) != first:
                cycles[-1].append(dart)
    return cycles
