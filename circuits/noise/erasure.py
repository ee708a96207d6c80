"""Heralded erasure: its place in a model's channels, and its records and detectors in a circuit."""

from collections.abc import Mapping
from dataclasses import replace

from ...core.circuit_text import Block, Loop, parse_line
from ._existing import rates_of
from ._lookbacks import moved_lookbacks
from .models import Channel, Channels, channel

HERALD = "DETECTOR[herald]"
"""How the detector on a herald begins."""

_ERASE = "ERASE"
"""Not one of Stim's gates: an erasure that has no record yet, so that writers count records as they do without it."""


def with_erasure(channels: Channels, *, share: float, rate: float) -> Channels:
    """Turns a share of each gate's failures into erasures, and adds more after two-qubit gates and data errors."""
    if not (share or rate):
        return channels
    return replace(
        channels,
        data=channels.data + channel(_ERASE, rate),
        one_qubit=_erased(channels.one_qubit, share=share, rate=0, qubits=1),
        two_qubit=_erased(channels.two_qubit, share=share, rate=rate, qubits=2),
    )


def _erased(errors: Channel, *, share: float, rate: float, qubits: int) -> Channel:
    parsed = [(each.name, rates_of(each)) for each in map(parse_line, errors)]
    paulis = [line for name, rates in parsed for line in channel(name, *((1 - share) * each for each in rates))]
    own = min(share * sum(sum(rates) for _, rates in parsed) / qubits, 1)
    return (*paulis, *channel(_ERASE, own + rate - own * rate))


def with_heralds(block: Block, places: Mapping[int, str]) -> Block:
    """Gives each erasure of `with_erasure` its record and a detector, whose arguments are its qubit's in `places`."""
    return _spelled(moved_lookbacks(block, new=_ERASE), places)


def _spelled(block: Block, places: Mapping[int, str]) -> Block:
    return [
        item._replace(body=_spelled(item.body, places))
        if isinstance(item, Loop)
        else [each for line in item for each in _lines(line, places)]
        for item in block
    ]


def _lines(line: str, places: Mapping[int, str]) -> list[str]:
    if not line.startswith(_ERASE):
        return [line]
    qubits = parse_line(line).targets.split()
    detectors = (f"{HERALD}{places.get(int(qubit), '')} rec[{back}]" for back, qubit in enumerate(qubits, -len(qubits)))
    return [f"HERALDED_{line}", *detectors]


def without_herald_detectors(text: str) -> str:
    """The text of a circuit whose erasures are ordinary faults, of which a decoder is not told."""
    return "\n".join(line for line in text.split("\n") if not line.lstrip().startswith(HERALD))
