"""What each noise model does after each kind of operation."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import stim

from ..core import InputError
from ._values import format_number

Channel: TypeAlias = tuple[str, ...]
"""Stim's noise instructions, without their targets."""

_PAIRS = [first + second for first in "IXYZ" for second in "IXYZ"][1:]  # In the order of PAULI_CHANNEL_2.


@dataclass(frozen=True, kw_only=True)
class Channels:
    data: Channel = ()
    """On the data, before a round that has no ancillas."""
    check_flip: float = 0
    """Of the results of such a round."""
    reset_flip: float = 0
    measure_flip: float = 0
    flip_shares: Mapping[str, float] = field(default_factory=lambda: dict.fromkeys("XYZ", 1))
    """What multiplies those two rates in each basis."""
    one_qubit: Channel = ()
    two_qubit: Channel = ()
    idle: Channel = ()
    long_idle: Channel = ()
    """On top of `idle`, in a step in which other qubits are measured or reset."""
    skipped: Channel = ()
    """On top of `idle`, on a data qubit whose gate the schedule word omits."""


@dataclass(frozen=True, kw_only=True)
class Model:
    checks: Literal["none", "direct", "cx", "cz"]
    """How a round measures its checks: not at all, as Pauli products, or through ancillas with one of two gate sets."""
    channels: Callable[[float, float, float | None, str], Channels]
    """Takes p, q, eta and the Paulis of the observables."""
    settings: tuple[str, ...] = ()
    max_p: float = 1
    default_eta: float | None = None


def channel(name: str, *rates: float) -> Channel:
    return (f"{name}({', '.join(map(format_number, rates))})",) if any(rates) else ()


def flip(pauli: str, rate: float) -> Channel:
    """An error that anticommutes with a Pauli."""
    return channel("X_ERROR" if pauli == "Z" else "Z_ERROR", rate)


def _data_noise(p: float, q: float, eta: float | None, protected: str) -> Channels:
    if eta is not None:
        return Channels(data=_biased(p, eta), check_flip=q)
    return Channels(data=tuple(sorted({error for pauli in protected for error in flip(pauli, p)})), check_flip=q)


def _code_capacity(p: float, _: float, eta: float | None, protected: str) -> Channels:
    return _data_noise(p, 0, eta, protected)


def _biased(p: float, eta: float) -> Channel:
    if math.isinf(eta):
        return channel("Z_ERROR", p)
    rare = p / (eta + 1) / 2
    errors = channel("PAULI_CHANNEL_1", rare, rare, p * (eta / (eta + 1)))
    try:
        stim.Circuit("".join(f"{error} 0\n" for error in errors)).detector_error_model()
    except ValueError:
        raise InputError(
            f"--eta: no independent X, Y and Z errors make the channel with p = {p:g} and eta = {eta:g}, so it has no "
            "exact detector error model; raise --eta or lower --p"
        ) from None
    return errors


def _uniform(p: float, *_: object) -> Channels:
    """Bravyi et al., Nature 627, 778."""
    one_qubit = channel("DEPOLARIZE1", p)
    return Channels(
        reset_flip=p, measure_flip=p, one_qubit=one_qubit, two_qubit=channel("DEPOLARIZE2", p), idle=one_qubit
    )


def _si1000(p: float, *_: object) -> Channels:
    """The model also depolarizes a qubit after measuring it. That changes nothing here, where a reset comes next."""
    one_qubit = channel("DEPOLARIZE1", p / 10)
    return Channels(
        reset_flip=2 * p,
        measure_flip=5 * p,
        one_qubit=one_qubit,
        two_qubit=channel("DEPOLARIZE2", p),
        idle=one_qubit,
        long_idle=channel("DEPOLARIZE1", 2 * p),
    )


def _depolarizing(p: float, *_: object) -> Channels:
    """Higgott and Breuckmann, PRX 11, 031039, Sec. V E."""
    return Channels(
        reset_flip=2 * p / 3,
        measure_flip=2 * p / 3,
        two_qubit=channel("DEPOLARIZE2", p),
        skipped=channel("DEPOLARIZE1", p),
    )


def _independent(p: float, _: float, eta: float | None, __: str) -> Channels:
    """The biased model of the same section. X and Z errors come from separate channels."""
    assert eta is not None
    shares = {"X": 1 / (eta + 1), "Z": 1 if math.isinf(eta) else eta / (eta + 1)}
    two_qubit: Channel = ()
    skipped: Channel = ()
    for pauli, share in shares.items():
        two_qubit += channel("PAULI_CHANNEL_2", *(p * share / 3 * (set(pair) <= {"I", pauli}) for pair in _PAIRS))
        skipped += channel(f"{pauli}_ERROR", p * share)
    flip_shares = {"X": shares["Z"], "Y": 1 - 2 * p * shares["X"] * shares["Z"], "Z": shares["X"]}
    return Channels(reset_flip=p, measure_flip=p, flip_shares=flip_shares, two_qubit=two_qubit, skipped=skipped)


def _biased_circuit(p: float, _: float, eta: float | None, __: str) -> Channels:
    """Every location fails at p, and errors made of Z alone are eta times as likely as all others together."""
    if eta is None:
        raise InputError("--eta is required for biased noise, as in --eta 100")
    rare = 1 / (eta + 1)
    two_qubit = channel(
        "PAULI_CHANNEL_2", *(p * ((1 - rare) / 3 if set(pair) <= set("IZ") else rare / 12) for pair in _PAIRS)
    )
    one_qubit = _biased(p, eta)
    return Channels(
        reset_flip=p,
        measure_flip=p,
        flip_shares={"X": 1 - rare / 2, "Y": 1 - rare / 2, "Z": rare},
        one_qubit=one_qubit,
        two_qubit=two_qubit,
        idle=one_qubit,
    )


MODELS = {
    "code_capacity": Model(checks="none", channels=_code_capacity, settings=("eta",)),
    "phenomenological": Model(checks="direct", channels=_data_noise, settings=("q", "eta")),
    "uniform": Model(checks="cx", channels=_uniform, max_p=0.75),  # Stim cannot analyse more depolarization.
    "si1000": Model(checks="cz", channels=_si1000, max_p=0.2),  # Results flip at 5p.
    "depolarizing": Model(checks="cx", channels=_depolarizing, max_p=0.75),
    "independent": Model(checks="cx", channels=_independent, settings=("eta",), default_eta=1),
    "biased": Model(checks="cx", channels=_biased_circuit, settings=("eta",), max_p=0.5),
}
