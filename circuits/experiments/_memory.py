"""Memory experiments: a code, its noise, a number of rounds and a basis."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import cast

import stim

from ...core import InputError
from ...core.values import format_number, read_choice, read_integer, read_switch
from ..codes.code import Code, WordCode
from ..noise.settings import Noise
from ..orders.order import GateOrder, as_timing
from ..writing.word_plan import WordPlan, plan_words
from ._memory_writer import MemoryWriter
from ._ordering import Ordering, OrderSetting, read_ordering, require_memory

BASES = ("X", "Z", "both")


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
    schedule: str | Sequence[str] | None = None
    repeats: int | None = None
    gauge_fixing: bool = True
    serial: bool = False
    time: str = "open"
    gate_order: OrderSetting = None
    effort: int | None = None
    _ordering: Ordering | None = field(default=None, init=False, repr=False, compare=False)
    _words: WordPlan | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        require_memory(self.code)
        if not isinstance(self.noise, Noise):
            raise TypeError(f"expected noise such as Noise('uniform', p=0.001), but got {self.noise!r}")
        self.noise._warn_of_unused_rate()
        object.__setattr__(self, "basis", read_choice(self.basis, flag="basis", choices=BASES))
        for switch in ("gauge_fixing", "serial"):
            object.__setattr__(self, switch, read_switch(getattr(self, switch), flag=switch))
        # A large code's layout is costly, and a plan needs only those of the codes that take words.
        if not self.code.takes_words or (self.code.layout.checks_commute and not self._word_settings()):
            object.__setattr__(self, "rounds", self._count_rounds())
        else:
            self._read_words()
        object.__setattr__(self, "time", read_choice(self.time, flag="time", choices=("open", "periodic")))
        if self.time == "periodic":
            self._check_periodic_time()
        object.__setattr__(self, "_ordering", self._read_ordering())

    @property
    def num_rounds(self) -> int:
        """The rounds of noise, `r` in the file name. Under a schedule word each letter is one, I included."""
        if self._words is None:
            return self._count_rounds()
        return 1 if self.noise._model.checks == "none" else self._words.repeats * len(self._words.turns)

    @property
    def file_name(self) -> str:
        """A name that `sinter collect --metadata_func auto` reads. Settings that are unknown or unset are left out."""
        code, noise = self.code, self.noise
        terms: dict[str, object] = {**code.labels, "n": code.n, "k": code.k, "d": code.distance}
        if self._words is not None:
            terms |= {"schedule": self._words.label, "repeats": self.repeats, "serial": "on" if self.serial else None}
            terms["gauge_fixing"] = "on" if self.gauge_fixing else "off"
        terms |= self._ordering.labels if self._ordering else {}
        terms |= {"r": self.num_rounds, "time": self.time if self.time == "periodic" else None}
        return name_of(terms | {"basis": self.basis, **noise._labels})

    @property
    def order(self) -> GateOrder | None:
        """The order of the gates, or None with no gates or with cat states. The first use may take a search."""
        if self._ordering is None or self._ordering.cat_depth():
            return None
        return self._ordering.chosen() or self._ordering.own()

    @property
    def depth(self) -> int | None:
        """The layers of two-qubit gates in each round, or under a schedule word in each letter."""
        if self._ordering is None:
            return None
        if depth := self._ordering.cat_depth():
            return depth
        overlap, chosen = self.noise._model.checks == "cx", self._ordering.chosen()
        if self._words is None:
            order = chosen or self._ordering.own()
            return order.depth if overlap else replace(order, period=max(len(line) for _, line in order.checks)).depth
        timing = as_timing(chosen, self.code.layout) if chosen else cast(WordCode, self.code).timing
        return timing.period if overlap else max(map(max, timing.gates))

    def text(self) -> str:
        """The content of the circuit's file."""
        return self._text_under(self._ordering.chosen() if self._ordering else None)

    def _text_under(self, order: GateOrder | None) -> str:
        """None stands for the code's own order."""
        is_periodic = self.time == "periodic"
        return MemoryWriter(
            self.code,
            self.noise,
            self.basis,
            rounds=self.num_rounds,
            words=self._words,
            is_periodic=is_periodic,
            order=order,
        ).text()

    def circuit(self) -> stim.Circuit:
        """The circuit, equal to the one that Stim reads from the file."""
        return stim.Circuit(self.text())

    def _read_ordering(self) -> Ordering | None:
        if self.noise._model.checks in ("cx", "cz"):
            return read_ordering(self.code, self.gate_order, self.effort, for_words=self._words is not None)
        if self.gate_order is not None or self.effort is not None:
            raise InputError(f"--gate_order: {self.noise.name} noise has no gates to order; leave it and --effort out")
        return None

    def _plain_order(self, order: GateOrder | None) -> GateOrder | None:
        """What the argument of `_text_under` stands for."""
        return order or (self._ordering.own() if self._ordering else None)

    def _check_periodic_time(self) -> None:
        if self.code.layout.relations is None:
            raise InputError("--time: periodic time is for the tailored codes only")
        if self.noise._model.checks != "direct":
            raise InputError(f"--time: periodic time needs phenomenological noise, not {self.noise.name}")
        if self.num_rounds < 2:
            raise InputError("--rounds: periodic time needs at least 2 rounds")

    def _read_words(self) -> None:
        if self.rounds is not None:
            raise InputError(
                "--rounds: here the rounds are the letters of --schedule; say how often the word runs with --repeats"
            )
        repeats = self.repeats
        if self.noise._model.checks == "none":
            if repeats is not None and read_integer(repeats, flag="repeats", least=1) != 1:
                raise InputError(
                    f"--repeats: {self.noise.name} noise is one layer of errors, not {repeats} repeats; leave "
                    "--repeats out, or use --noise phenomenological"
                )
            repeats = 1
        schedule = "ZX" if self.schedule is None else self.schedule
        words = plan_words(self.code, schedule, repeats=repeats, gauge_fixing=self.gauge_fixing, serial=self.serial)
        object.__setattr__(self, "schedule", schedule if isinstance(schedule, str) else tuple(schedule))
        object.__setattr__(self, "repeats", words.repeats)
        object.__setattr__(self, "_words", words)

    def _word_settings(self) -> list[str]:
        defaults = {"schedule": None, "repeats": None, "gauge_fixing": True, "serial": False}
        return [name for name, default in defaults.items() if getattr(self, name) is not default]

    def _count_rounds(self) -> int:
        if given := self._word_settings():
            raise InputError(f"--{given[0]}: this code has a schedule of its own and takes no word; use --rounds")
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
        raise InputError(
            "--rounds: the default is the distance, which is not known for this code; give a number, such as "
            "the one that 'demforge distance' finds"
        )


def name_of(terms: Mapping[str, object]) -> str:
    pairs = (
        f"{key}={format_number(value) if isinstance(value, float) else value}"
        for key, value in terms.items()
        if value is not None
    )
    return ",".join(pairs) + ".stim"


def memory_circuit(
    code: Code,
    *,
    noise: Noise,
    rounds: int | None = None,
    basis: str = "Z",
    schedule: str | Sequence[str] | None = None,
    repeats: int | None = None,
    gauge_fixing: bool = True,
    serial: bool = False,
    time: str = "open",
    gate_order: OrderSetting = None,
    effort: int | None = None,
) -> stim.Circuit:
    """A circuit that keeps a code's logical qubits for some rounds, by default as many as its distance.

    The basis "X" or "Z" gives k observables. "both" gives the k logical X operators and then the k logical Z ones.
    Detectors have the coordinates (x, y, round, type), where the type is 0 for X checks, 3 for Z checks and -1 for
    the heralds of erasures.

    >>> from demforge.circuits import Noise, bb_code
    >>> circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=6, basis="both")
    >>> circuit.num_detectors, circuit.num_observables
    (504, 24)

    Subsystem codes take a `schedule` and its `repeats` in place of `rounds`, and so may a `CssCode`. It is a word in Z,
    X and I (by default "ZX"), words for alternate rows with commas between them, or a list with a word for each face.
    With `gauge_fixing`, gauge operators have detectors of their own where they can. `serial` idles between equal
    letters.

    >>> from demforge.circuits import subsystem_toric_code
    >>> noise = Noise("depolarizing", p=0.001)
    >>> memory_circuit(subsystem_toric_code(8), noise=noise, schedule="Z2X2", repeats=4).num_measurements
    2240

    A `TailoredCode` under phenomenological noise takes `time="periodic"`, where the first round follows the last.

    A code with no schedule of its own gets the gate order of a search, which keeps as much of its distance as it can.
    `gate_order` may also be "search", with an `effort` from 1 up, "colouring", a `GateOrder` or the path of one.
    """
    return MemoryExperiment(
        code,
        noise=noise,
        rounds=rounds,
        basis=basis,
        schedule=schedule,
        repeats=repeats,
        gauge_fixing=gauge_fixing,
        serial=serial,
        time=time,
        gate_order=gate_order,
        effort=effort,
    ).circuit()
