"""What each noise model does after each kind of operation."""

import math
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import stim

from ...core import InputError
from ...core.values import format_number

Channel: TypeAlias = tuple[str, ...]
"""Stim's noise instructions, without their targets."""

RATES = {
    "p1": "a one-qubit gate fails",
    "p2": "a two-qubit gate fails",
    "p_idle": "a qubit fails in a step with no operation on it",
    "p_reset": "a reset flips",
    "p_measure": "a result flips",
    "p_wait": "an idle qubit also fails while others are measured or reset",
}
"""The settings of custom noise, each with what happens at that rate."""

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
    brief_idle: Channel | None = None
    """In place of `idle`, in a step that only resets qubits or only measures them."""
    skipped: Channel = ()
    """On top of `idle`, on a data qubit whose gate the schedule word omits."""
    after_measure: Channel = ()
    """On a qubit that was measured. Memories leave it out, because there a reset or the end comes next."""

    def after_reset(self, pauli: str) -> Channel:
        return flip(pauli, self.reset_flip * self.flip_shares[pauli])

    def result_flip(self, pauli: str) -> float:
        return self.measure_flip * self.flip_shares[pauli]

    def waiting(self, kinds: Set[str]) -> Channel:
        """On a qubit that a step leaves alone, while others have these kinds of operation."""
        if self.brief_idle is not None and kinds in ({"reset"}, {"measure"}):
            return self.brief_idle
        return self.idle + self.long_waiting(kinds)

    def long_waiting(self, kinds: Set[str]) -> Channel:
        return () if kinds <= {"wait", "gate"} else self.long_idle

    def idling_everywhere(self, halved: "Channels") -> "Channels":
        """With the noise of a skipped gate on every idle qubit. `halved` is the same model at half the rate.

        A reset and a measurement each take half as long as a gate (Higgott and Breuckmann, Sec. VI A).
        """
        return replace(self, idle=self.skipped, brief_idle=halved.skipped, skipped=())


@dataclass(frozen=True, kw_only=True)
class Model:
    checks: Literal["none", "direct", "cx", "cz"]
    """How a round measures its checks: not at all, as Pauli products, or through ancillas with one of two gate sets."""
    channels: Callable[..., Channels]
    """Takes p, q, eta and the Paulis of the observables, and by name any of the `RATES` among its settings."""
    settings: tuple[str, ...] = ()
    max_p: float = 1
    default_eta: float | None = None

    def takes(self, setting: str) -> bool:
        return setting in (*self.settings, "p_erase") or (setting == "erasure" and self.checks in ("cx", "cz"))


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


def _biased(p: float, eta: float, *, flag: str = "p") -> Channel:
    if math.isinf(eta):
        return channel("Z_ERROR", p)
    rare = p / (eta + 1) / 2
    errors = channel("PAULI_CHANNEL_1", rare, rare, p * (eta / (eta + 1)))
    try:
        stim.Circuit("".join(f"{error} 0\n" for error in errors)).detector_error_model()
    except ValueError:
        raise InputError(
            f"--eta: no independent X, Y and Z errors make the channel with {flag} = {p:g} and eta = {eta:g}, so it "
            f"has no exact detector error model; raise --eta or lower --{flag}"
        ) from None
    return errors


def _uniform(p: float, *_: object) -> Channels:
    """Bravyi et al., Nature 627, 778."""
    one_qubit = channel("DEPOLARIZE1", p)
    return Channels(
        reset_flip=p, measure_flip=p, one_qubit=one_qubit, two_qubit=channel("DEPOLARIZE2", p), idle=one_qubit
    )


def _si1000(p: float, *_: object) -> Channels:
    """Superconducting-inspired noise, as in Google's published circuits."""
    one_qubit = channel("DEPOLARIZE1", p / 10)
    return Channels(
        reset_flip=2 * p,
        measure_flip=5 * p,
        one_qubit=one_qubit,
        two_qubit=channel("DEPOLARIZE2", p),
        idle=one_qubit,
        long_idle=channel("DEPOLARIZE1", 2 * p),
        after_measure=channel("DEPOLARIZE1", p),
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
    one_qubit = _biased(p, eta)
    return Channels(
        reset_flip=p,
        measure_flip=p,
        flip_shares={"X": 1 - rare / 2, "Y": 1 - rare / 2, "Z": rare},
        one_qubit=one_qubit,
        two_qubit=_biased_pair(p, eta),
        idle=one_qubit,
    )


def _biased_pair(p: float, eta: float) -> Channel:
    rare = 1 / (eta + 1)
    return channel(
        "PAULI_CHANNEL_2", *(p * ((1 - rare) / 3 if set(pair) <= set("IZ") else rare / 12) for pair in _PAIRS)
    )


def _custom(p: float, _: float, eta: float | None, __: str, **given: float) -> Channels:
    """The bias leaves resets and results alone, because a machine's figures for those are already rates of flips."""
    rates = dict.fromkeys(RATES, p) | {"p_wait": 0} | given

    def on_one(name: str) -> Channel:
        return channel("DEPOLARIZE1", rates[name]) if eta is None else _biased(rates[name], eta, flag=name)

    return Channels(
        reset_flip=rates["p_reset"],
        measure_flip=rates["p_measure"],
        one_qubit=on_one("p1"),
        two_qubit=channel("DEPOLARIZE2", rates["p2"]) if eta is None else _biased_pair(rates["p2"], eta),
        idle=on_one("p_idle"),
        long_idle=on_one("p_wait"),
    )


MODELS = {
    "code_capacity": Model(checks="none", channels=_code_capacity, settings=("eta",)),
    "phenomenological": Model(checks="direct", channels=_data_noise, settings=("q", "eta")),
    "uniform": Model(checks="cx", channels=_uniform, max_p=0.75),  # Stim cannot analyse more depolarization.
    "si1000": Model(checks="cz", channels=_si1000, max_p=0.2),  # Results flip at 5p.
    "depolarizing": Model(checks="cx", channels=_depolarizing, settings=("idle",), max_p=0.75),
    "independent": Model(checks="cx", channels=_independent, settings=("eta", "idle"), default_eta=1),
    "biased": Model(checks="cx", channels=_biased_circuit, settings=("eta",), max_p=0.5),
    "custom": Model(checks="cx", channels=_custom, settings=("eta", *RATES, "gate_set"), max_p=0.75),
}
