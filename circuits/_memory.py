"""Memory experiments: a code, its noise, a number of rounds and a basis."""

from dataclasses import KW_ONLY, dataclass

import stim

from ..core import InputError
from ._code import Code
from ._flags import BASES
from ._noise import Noise
from ._values import format_number, read_choice, read_integer
from ._writer import MemoryWriter


@dataclass(frozen=True)
class MemoryExperiment:
    """The checked settings of one circuit, which is not built until it is asked for. See `memory_circuit`.

    >>> from demforge.circuits import Noise, bb_code
    >>> experiment = MemoryExperiment(bb_code("gross"), noise=Noise("uniform", p=0.003))
    >>> experiment.file_name
    'c=bb144,n=144,k=12,d=12,r=12,basis=Z,noise=uniform,p=0.003.stim'
    >>> experiment.circuit().num_detectors
    1728
    """

    code: Code
    _: KW_ONLY
    noise: Noise
    rounds: int | None = None
    basis: str = "Z"

    def __post_init__(self) -> None:
        if not hasattr(self.code, "layout"):
            raise TypeError(f"expected a code, such as bb_code('gross'), but got {self.code!r}")
        if not isinstance(self.noise, Noise):
            raise TypeError(f"expected noise such as Noise('uniform', p=0.001), but got {self.noise!r}")
        object.__setattr__(self, "basis", read_choice(self.basis, flag="basis", choices=BASES))
        object.__setattr__(self, "rounds", self._count_rounds())

    @property
    def file_name(self) -> str:
        """A name that `sinter collect --metadata_func auto` reads. Settings that are unknown or unset are left out."""
        code, noise = self.code, self.noise
        terms: dict[str, object] = {**code.labels, "n": code.n, "k": code.k, "d": code.distance, "r": self.rounds}
        terms |= {"basis": self.basis, "noise": noise.name, "p": noise.p, "q": noise.q, "eta": noise.eta}
        pairs = (
            f"{key}={format_number(value) if isinstance(value, float) else value}"
            for key, value in terms.items()
            if value is not None
        )
        return ",".join(pairs) + ".stim"

    def text(self) -> str:
        """The content of the circuit's file."""
        return MemoryWriter(self.code, self.noise, self.basis).text(self._count_rounds())

    def circuit(self) -> stim.Circuit:
        """The circuit, equal to the one that Stim reads from the file."""
        return stim.Circuit(self.text())

    def _count_rounds(self) -> int:
        rounds = None if self.rounds is None else read_integer(self.rounds, flag="rounds", least=1)
        if self.noise._model.checks == "none":
            if rounds not in (None, 1):
                raise InputError(
                    f"--rounds: {self.noise.name} noise is one layer of errors, not {rounds} rounds; leave --rounds "
                    "out, or use --noise phenomenological"
                )
            return 1
        if rounds := rounds or self.code.distance:
            return rounds
        raise InputError("--rounds: the default is the distance, which is not known for this code; give a number")


def memory_circuit(code: Code, *, noise: Noise, rounds: int | None = None, basis: str = "Z") -> stim.Circuit:
    """A circuit that keeps a code's logical qubits for some rounds, by default as many as its distance.

    The basis "X" or "Z" gives k observables. "both" gives the k logical X operators and then the k logical Z ones.
    Detectors have the coordinates (x, y, round, type), where the type is 0 for X checks and 3 for Z checks.

    >>> from demforge.circuits import Noise, bb_code
    >>> circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=6, basis="both")
    >>> circuit.num_detectors, circuit.num_observables
    (504, 24)
    """
    return MemoryExperiment(code, noise=noise, rounds=rounds, basis=basis).circuit()
