"""Noise models as users name them."""

import math
from dataclasses import KW_ONLY, dataclass

from ..core import InputError
from ._noise_models import MODELS, Channels, Model
from ._values import read_choice, read_number


@dataclass(frozen=True)
class Noise:
    """A noise model at the error rate `p`.

    The names are "code_capacity", "phenomenological", "uniform", "si1000", "depolarizing", "independent" and "biased".
    `q` is the rate at which results flip under "phenomenological", by default `p`. `eta` is the bias towards Z of the
    first two models and the last two: "independent" takes 1 by default, and "biased" needs it. It may be infinite. A
    model refuses a setting that it does not use.

    Numbers are rounded to the six digits that Stim's files keep, so that a circuit, its file and its name agree.

    >>> Noise("phenomenological", p=1 / 300, eta=100)
    Noise(name='phenomenological', p=0.00333333, q=None, eta=100.0)
    """

    name: str
    _: KW_ONLY
    p: float
    q: float | None = None
    eta: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", read_choice(self.name, flag="noise", choices=MODELS))
        limit = self._model.max_p
        self._read("p", most=limit, expected=f"a probability from 0 to {limit:g} for {self.name} noise")
        for setting in ("q", "eta"):
            if getattr(self, setting) is not None and setting not in self._model.settings:
                users = ", ".join(name for name, model in MODELS.items() if setting in model.settings)
                raise InputError(f"--{setting}: {self.name} noise has no such setting; it is for {users}")
        if self.q is not None:
            self._read("q", most=1, expected="a probability from 0 to 1")
        if self.eta is None:
            object.__setattr__(self, "eta", self._model.default_eta)
        if self.eta is not None:
            self._read("eta", most=math.inf, expected="a bias from 0 up, or inf")
        self._channels("XZ")  # A model may refuse a combination of settings.

    def _read(self, setting: str, *, most: float, expected: str) -> None:
        number = read_number(getattr(self, setting), flag=setting, most=most, expected=expected)
        object.__setattr__(self, setting, number)

    @property
    def _model(self) -> Model:
        return MODELS[self.name]

    def _channels(self, protected: str) -> Channels:
        """The noise on a memory whose observables are made of the Paulis `protected`."""
        return self._model.channels(self.p, self.p if self.q is None else self.q, self.eta, protected)
