"""The gate order of fewest layers, with all Z checks before all X checks. It takes no account of hook errors."""

from collections.abc import Sequence

from ..codes.code import Check, Layout, Probe, Schedule, Timing
from .edge_colouring import colour_edges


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
