"""A round in the gates of superconducting hardware: CZ, single-qubit Cliffords, and resets and measurements in Z.

Resets and measurements are slow there, so each takes a step of its own and rounds do not overlap. The order of the
two-qubit gates is the schedule's.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..codes.code import Layout, Probe
from .rounds import Operation, Round

# A qubit is "in frame P" when the hardware's Z acts on it as the code's P. H and H_YZ lead from frame Z to frames X and
# Y and back; the other two are their products.
_CHANGES = {"ZX": "H", "XZ": "H", "ZY": "H_YZ", "YZ": "H_YZ", "XY": "C_XYNZ", "YX": "C_NZYX"}


class _Change(NamedTuple):
    """A change of frame, which may go before any layer of CZ from `earliest` to `latest`."""

    latest: int
    earliest: int
    qubit: int
    gate: str


def cz_round(
    layout: Layout, probes: Sequence[Probe], *, resting_frame: str, own_frames: Mapping[int, str] | None = None
) -> Round:
    """Between rounds the data are in `resting_frame`, so that R and M prepare and read them in that basis.

    Those in `own_frames` rest in another.
    """
    times = sorted({time for probe in probes for time in probe.gates})
    layer_at = {time: layer for layer, time in enumerate(times)}
    pairs: list[list[int]] = [[] for _ in times]
    needs: defaultdict[int, list[tuple[int, str]]] = defaultdict(list)
    for probe in probes:
        factors = layout.checks[probe.check].operator.factors
        for time, ancilla, (pauli, qubit) in zip(probe.gates, probe.gate_ancillas, factors, strict=True):
            pairs[layer_at[time]] += (ancilla, qubit)
            needs[qubit].append((layer_at[time], pauli))

    ancillas = [ancilla for probe in probes for ancilla in probe.ancillas]
    gaps = {gap: defaultdict(list, H=list(ancillas)) for gap in (0, len(times))}
    # Taken by their deadlines, the changes share as few layers as they can.
    for change in sorted(_frame_changes(needs, resting_frame, own_frames or {}, layers=len(times))):
        gap = next((gap for gap in gaps if change.earliest <= gap <= change.latest), change.latest)
        gaps.setdefault(gap, defaultdict(list))[change.gate].append(change.qubit)

    steps = [[Operation("R", ancillas)]]
    if cat_steps := _cat_steps(probes):
        steps += [[Operation("H", ancillas)], *cat_steps[:-1]]
        gaps[0]["H"][: len(ancillas)] = cat_steps[-1][0].targets
    for layer in range(len(times) + 1):
        if layer in gaps:
            steps.append([Operation(gate, sorted(qubits)) for gate, qubits in gaps[layer].items()])
        if layer < len(times):
            steps.append([Operation("CZ", pairs[layer])])
    steps.append([Operation("M", ancillas, [probe.check for probe in probes for _ in probe.ancillas])])
    return Round(dict(enumerate(steps)), len(steps))


def _cat_steps(probes: Sequence[Probe]) -> list[list[Operation]]:
    """From ancillas that are all in |+> to cat states. The last step is one of H."""
    layers: defaultdict[int, list[int]] = defaultdict(list)
    for probe in probes:
        for time, member, joining in probe.cat_gates:
            layers[time - probe.reset] += (member, joining)
    return [
        [each] for _, pairs in sorted(layers.items()) for each in (Operation("CZ", pairs), Operation("H", pairs[1::2]))
    ]


def _frame_changes(
    needs: dict[int, list[tuple[int, str]]], resting_frame: str, own_frames: Mapping[int, str], *, layers: int
) -> list[_Change]:
    changes = []
    for qubit, frames in needs.items():
        earliest, frame = 0, own_frames.get(qubit, resting_frame)
        for layer, needed in [*sorted(frames), (layers, frame)]:
            if needed != frame:
                changes.append(_Change(layer, earliest, qubit, _CHANGES[frame + needed]))
            earliest, frame = layer + 1, needed
    return changes
