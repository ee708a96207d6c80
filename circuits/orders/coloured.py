"""The layout and the timing of a CSS code that has no geometry."""

from collections.abc import Sequence

from ..core._gf2 import support
from ._code import Check, Layout, Operator, Probe, Schedule, Stabilizer, Timing
from ._colouring import colour_edges
from ._css import css_logicals
from ._css_stabilizers import commuting_products


def css_layout(x_rows: Sequence[int], z_rows: Sequence[int], n: int) -> Layout:
    """Qubit i is at (i, 0), and row i at (i, 1) for X or (i, 2) for Z. A product of several rows is 2 further up."""
    checks: list[Check] = []
    stabilizers: list[Stabilizer] = []
    centre = []
    for y, pauli, rows, others in ((1, "X", x_rows, z_rows), (2, "Z", z_rows, x_rows)):
        first = len(checks)
        checks += [Check(Operator(pauli, tuple(support(row))), (x, y)) for x, row in enumerate(rows)]
        products = commuting_products(rows, others)
        for x, product in enumerate(products):
            factors = tuple(first + index for index in support(product.factors))
            stabilizers.append(Stabilizer(factors, (x, y + 2) if factors[1:] else checks[factors[0]].coordinates))
        centre.append([product.qubits for product in products])
    logicals = css_logicals(x_rows, z_rows, n, stabilizers=(centre[0], centre[1]))
    return Layout(
        coordinates=tuple((qubit, 0) for qubit in range(n)),
        checks=tuple(checks),
        logicals={
            pauli: tuple(Operator(pauli, tuple(support(row))) for row in rows)
            for pauli, rows in zip("XZ", logicals, strict=True)
        },
        stabilizers=tuple(stabilizers),
    )


def coloured_timing(checks: Sequence[Check]) -> Timing:
    """A letter takes as many steps as the heaviest row or column of either matrix has ones."""
    # A qubit is two vertices, one for each Pauli, because the two types are measured in different letters.
    edges = [
        (index, 2 * qubit + (check.operator.pauli == "Z"))
        for index, check in enumerate(checks)
        for qubit in check.operator.qubits
    ]
    colours = iter(colour_edges(edges))
    gates = tuple(tuple(next(colours) + 1 for _ in check.operator.qubits) for check in checks)
    return Timing(period=max(map(max, gates)), gates=gates)


def coloured_schedule(layout: Layout) -> Schedule:
    """A round of a stabilizer code: the gates of the Z checks, then those of the X checks."""
    timed = list(zip(layout.checks, coloured_timing(layout.checks).gates, strict=True))
    delay = max((max(times) for check, times in timed if check.operator.pauli == "Z"), default=0)
    probes = []
    for index, (check, times) in enumerate(timed):
        gates = tuple(time + delay * (check.operator.pauli == "X") for time in times)
        probes.append(Probe(index, len(layout.coordinates) + index, min(gates) - 1, gates, max(gates) + 1))
    # An ancilla is measured before it is reset for the next round.
    period = max(max(*probe.gates, probe.measure - probe.reset) for probe in probes)
    return Schedule(period=period, cycle=(tuple(probes),))
