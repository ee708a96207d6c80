"""Noise models as users name them."""

import math
import os
import re
import warnings
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from ...core import InputError
from ...core.values import format_number, read_choice, read_number, read_switch
from ._file import read_noise_file
from .erasure import with_erasure
from .models import MODELS, RATES, Channels, Model

SETTINGS = ("p", "q", "eta", "idle", *RATES, "erasure", "p_erase", "gate_set")
"""In the order of file names."""

_MULTIPLE = re.compile(r"(?:([^p*]{1,40})\*?)?p(?:\*([^p*]{1,40})|/([^p*]{1,40}))?")


@dataclass(frozen=True, repr=False)
class Noise:
    """A noise model at the error rate `p`.

    The names are "code_capacity", "phenomenological", "uniform", "si1000", "depolarizing", "independent", "biased" and
    "custom". `q` is the rate at which results flip under "phenomenological", by default `p`. `eta` is the bias towards
    Z of the first two models and the last three: "independent" takes 1 by default, and "biased" needs it. It may be
    infinite. A model refuses a setting that it does not use.

    Numbers are rounded to the six digits that Stim's files keep, so that a circuit, its file and its name agree.

    >>> Noise("phenomenological", p=1 / 300, eta=100)
    Noise(name='phenomenological', p=0.00333333, q=None, eta=100.0)

    With `idle`, "depolarizing" and "independent" noise strikes every idle qubit, and not only one whose gate a schedule
    word omits.

    "custom" has a rate for one-qubit gates (`p1`), two-qubit gates (`p2`), idle steps, resets and results. Each is a
    number or a multiple of `p`, and by default `p` itself. `p_wait`, by default 0, adds to `p_idle` while other qubits
    are measured or reset. With `gate_set="cz"`, memories are written in CZ and one-qubit gates and not in CX.

    >>> Noise("custom", p=0.001, p_idle="p/10", p_measure=0.02)
    Noise(name='custom', p=0.001, q=None, eta=None, p_idle='0.1p', p_measure=0.02)

    `erasure` is the share of each gate's failures that become heralded erasures. `p_erase`, a number or a multiple of
    `p`, erases each qubit of each two-qubit gate on top of all other noise, or under the first two models each qubit in
    each layer of data errors. Each herald has a detector with the tag `herald`.

    >>> Noise("uniform", p=0.0005, p_erase="0.6%")
    Noise(name='uniform', p=0.0005, q=None, eta=None, p_erase=0.006)
    """

    name: str
    _: KW_ONLY
    p: float | None = None
    q: float | None = None
    eta: float | None = None
    p1: float | str | None = None
    p2: float | str | None = None
    p_idle: float | str | None = None
    p_reset: float | str | None = None
    p_measure: float | str | None = None
    p_wait: float | str | None = None
    gate_set: str | None = None
    erasure: float | None = None
    p_erase: float | str | None = None
    idle: bool | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", read_choice(self.name, flag="noise", choices=MODELS))
        model = MODELS[self.name]
        if self.p is not None or self.name != "custom":
            self._read("p", most=model.max_p, expected=f"a probability from 0 to {model.max_p:g} for {self.name} noise")
        for setting in SETTINGS[1:]:
            if getattr(self, setting) is not None and not model.takes(setting):
                users = ", ".join(name for name, each in MODELS.items() if each.takes(setting))
                raise InputError(f"--{setting}: {self.name} noise has no such setting; it is for {users}")
        if self.q is not None:
            self._read("q", most=1, expected="a probability from 0 to 1")
        if self.eta is None:
            object.__setattr__(self, "eta", model.default_eta)
        if self.eta is not None:
            self._read("eta", most=math.inf, expected="a bias from 0 up, or inf")
        if self.idle is not None:
            object.__setattr__(self, "idle", read_switch(self.idle, flag="idle") or None)
        if self.gate_set is not None:
            object.__setattr__(self, "gate_set", read_choice(self.gate_set, flag="gate_set", choices=("cx", "cz")))
        if self.erasure is not None:
            self._read("erasure", most=1, expected="a share of the gates' failures from 0 to 1")
        for name in (*RATES, "p_erase"):
            if getattr(self, name) is not None:
                self._read_rate(name)
        self._check_p()
        self._channels("XZ")  # A model may refuse a combination of settings.

    def __repr__(self) -> str:
        shown = [name for name in SETTINGS if name in ("p", "q", "eta") or getattr(self, name) is not None]
        return f"Noise({', '.join(f'{name}={getattr(self, name)!r}' for name in ('name', *shown))})"

    @staticmethod
    def from_file(path: str | os.PathLike[str], /, **overrides: Any) -> "Noise":
        """Reads a TOML file whose keys are the settings, and `noise` for the name, which is "custom" by default.

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "machine.toml")
        ...     _ = path.write_text("p = 0.001\\np_measure = 0.02")
        ...     Noise.from_file(path, p2=0.005)
        Noise(name='custom', p=0.001, q=None, eta=None, p2=0.005, p_measure=0.02)
        """
        file = read_noise_file(path, keys=("noise", *SETTINGS))
        overrides = {key: value for key, value in overrides.items() if value is not None}
        settings = file.settings | overrides
        if "p" not in overrides and not _rates_that_follow_p(settings):
            settings.pop("p", None)  # A default that every rate overrides.
        try:
            return Noise(settings.pop("noise", "custom"), **settings)
        except InputError as error:
            flag, _, cause = str(error).removeprefix("--").partition(": ")
            if flag in file.settings and flag not in overrides:
                raise InputError(f"{file.place(flag)}: {flag}: {cause}") from None
            raise InputError(f"{error} (with the settings of '{path}')") from None

    def _read(self, setting: str, *, most: float, expected: str) -> None:
        number = read_number(getattr(self, setting), flag=setting, most=most, expected=expected)
        object.__setattr__(self, setting, number)

    def _read_rate(self, name: str) -> None:
        """A multiple stays one, as "0.1p", so that the file names along a curve differ in p alone."""
        value = getattr(self, name)
        most = 1 if name in ("p_reset", "p_measure", "p_erase") else MODELS[self.name].max_p
        expected = f"a probability from 0 to {most:g}, or a multiple of p such as 5p or p/10"
        if not _multiple(value):
            return self._read(name, most=most, expected=expected)
        if (factor := read_multiple(value)) is None:
            raise InputError(f"--{name}: expected {expected}, but got {value!r}")
        object.__setattr__(self, name, f"{format_number(factor)}p")
        if self.p is not None and not (rate := self._rate(name)) <= most:
            raise InputError(f"--{name}: {value} is {rate:g} at p = {self.p:g}, and the most is {most:g}")

    def _check_p(self) -> None:
        users = _rates_that_follow_p(vars(self))
        if users and self.p is None:
            raise InputError(
                f"--p is required, as the rate behind {', '.join(users)}; or give a number for each, with 0 for none"
            )
        if not users and self.p is not None:
            raise InputError("--p: it would change nothing, because every rate has a number of its own; leave it out")

    def _warn_of_unused_rate(self) -> None:
        """For a memory. Whoever names the gate set knows."""
        if self.p1 and self.gate_set is None:
            warnings.warn(
                "p1 changes nothing in a memory of CX gates, which has no one-qubit gates; set gate_set to cz for one "
                "that has them, or to cx to keep this one",
                stacklevel=1,
            )

    def _rate(self, name: str) -> float:
        value = getattr(self, name)
        return float(format_number(float(value[:-1]) * (self.p or 0)) if isinstance(value, str) else value)

    @property
    def _model(self) -> Model:
        return replace(MODELS[self.name], checks="cz") if self.gate_set == "cz" else MODELS[self.name]

    @property
    def _labels(self) -> dict[str, str]:
        """The terms of a file name. They hold every value and never a path, so other noise has another name."""
        values = {"noise": self.name} | {name: getattr(self, name) for name in SETTINGS}
        values["idle"] = "on" if self.idle else None
        return {
            name: format_number(value) if isinstance(value, float) else value
            for name, value in values.items()
            if value not in (None, "cx")
        }

    def _channels(self, protected: str) -> Channels:
        """The noise on a memory whose observables are made of the Paulis `protected`."""
        p = self.p or 0
        rates = {name: self._rate(name) for name in RATES if getattr(self, name) is not None}
        channels = self._model.channels(p, p if self.q is None else self.q, self.eta, protected, **rates)
        if self.idle:
            channels = channels.idling_everywhere(self._model.channels(p / 2, 0, self.eta, protected))
        return with_erasure(channels, share=self.erasure or 0, rate=self._rate("p_erase") if self.p_erase else 0)

    @property
    def _erases(self) -> bool:
        return bool(self.erasure or self.p_erase)


def _rates_that_follow_p(settings: Mapping[str, object]) -> list[str]:
    values = {name: settings.get(name) for name in (*RATES, "p_erase")}
    optional = ("p_wait", "p_erase")
    return [name for name, value in values.items() if _multiple(value) or (value is None and name not in optional)]


def _multiple(value: object) -> re.Match[str] | None:
    return _MULTIPLE.fullmatch(value.strip().lower().replace(" ", "")) if isinstance(value, str) else None


def read_multiple(value: object) -> float | None:
    """The factor in a multiple of p, such as "5p" or "p/10", to six digits. None for anything else."""
    if not (match := _multiple(value)):
        return None
    try:
        first, second, divisor = (read_number(part or 1, flag="", most=1e12, expected="") for part in match.groups())
        return float(format_number(first * second / divisor))
    except (InputError, ZeroDivisionError):
        return None


def take_noise(flags: dict[str, Any]) -> Noise:
    """Removes the flags of noise from among others, each with one value, and returns the noise that they name."""
    own = {name: flags.pop(name) for name in ("noise", *SETTINGS) if name in flags}
    if "noise_file" in flags:
        return Noise.from_file(flags.pop("noise_file"), **own)
    if "noise" not in own:
        raise InputError(f"--noise is required: one of {', '.join(MODELS)}; or give --noise_file")
    if "p" not in own and read_choice(own["noise"], flag="noise", choices=MODELS) != "custom":
        raise InputError("--p is required: the error rate")
    return Noise(own.pop("noise"), **own)
