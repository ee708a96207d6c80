"""Which gate order an experiment uses: the code's own, one that is searched for, or the user's."""

import os
import warnings
from dataclasses import dataclass
from typing import TypeAlias, cast

from ...core import InputError
from ...core.values import digest, find_choice, read_integer
from ..codes.code import Code, ScheduledCode, WordCode, require_code
from ..gauging import DeformedCode
from ..orders.files import check_gate_order, read_gate_order
from ..orders.found import found_order
from ..orders.order import GateOrder, order_of_schedule, order_of_times

OrderSetting: TypeAlias = str | os.PathLike[str] | GateOrder | None
ORDER_METHODS = ("search", "colouring")
_MOST_EFFORT = 10_000
_SEARCHED: dict[str, GateOrder] = {}
"""Each search is made once in a process, whatever the noise, the rounds and the basis."""


@dataclass(frozen=True)
class Ordering:
    """The checked settings `gate_order` and `effort`."""

    code: Code
    for_words: bool
    labels: dict[str, object]
    """Its terms in a file name."""
    given: GateOrder | None = None
    effort: int = 0
    """Of the search, or 0 if there is none."""

    @property
    def search_key(self) -> str | None:
        """A name that equal searches share."""
        code = self.code
        return (
            digest(repr((sorted(code.labels.items()), code.n, code.k, self.effort, self.for_words)))
            if self.effort
            else None
        )

    def chosen(self) -> GateOrder | None:
        """The order that takes the place of the code's own, if any."""
        if (key := self.search_key) is None:
            return self.given
        if stored := found_order(self.code, self.effort):
            return stored
        if key not in _SEARCHED:
            from ..search import search_order

            _SEARCHED[key] = search_order(
                self.code.layout,
                self.own(),
                effort=self.effort,
                needs_proof=self.code.has_own_order,
                may_mix=not self.for_words,
            )
        return _SEARCHED[key]

    def cat_depth(self) -> int | None:
        """The layers of two-qubit gates, if the circuit has cat states and so no `GateOrder` describes it."""
        if self.for_words or not self.code.has_own_order or self.chosen():
            return None
        probes = cast(ScheduledCode, self.code).schedule.cycle[0]
        making = {time for probe in probes for time, _, _ in probe.cat_gates}
        return len(making.union(*(probe.gates for probe in probes))) if making else None

    def own(self) -> GateOrder:
        """The code's schedule. Under a word, its Z checks and then its X checks."""
        layout = self.code.layout
        if not self.for_words:
            return order_of_schedule(layout, cast(ScheduledCode, self.code).schedule)
        times = cast(WordCode, self.code).timing.gates
        delays = (max(map(max, times)) * (check.operator.pauli == "X") for check in layout.checks)
        return order_of_times(
            layout.checks, [[time + delay for time in own] for own, delay in zip(times, delays, strict=True)]
        )


def require_memory(code: Code) -> None:
    """Every code has a memory, but for some that are left by a measurement."""
    require_code(code, example="bb_code('gross')")
    if isinstance(code, DeformedCode):
        code._require_css("a memory")
        if not code.k:
            raise InputError("a memory needs a logical qubit, and the measurement leaves this code none")


def read_ordering(code: Code, setting: object, effort: object, *, for_words: bool) -> Ordering:
    method = find_choice(setting, ORDER_METHODS)
    if effort is not None and method != "search":
        raise InputError("--effort is that of a search; add --gate_order search")
    if setting is None:
        return Ordering(code, for_words, {}, effort=0 if code.has_own_order else 1)
    if method == "colouring":
        if code.has_own_order:
            warnings.warn("--gate_order colouring leaves this code with the schedule of its own", stacklevel=2)
        return Ordering(code, for_words, {"gate_order": method})
    if method == "search":
        level = 1 if effort is None else read_integer(effort, flag="effort", least=1)
        if level > _MOST_EFFORT:
            raise InputError(f"--effort: expected 1 to {_MOST_EFFORT:,}, but got {effort!r}")
        is_safe = (
            for_words and code.has_own_order and max(len(check.operator.qubits) for check in code.layout.checks) < 4
        )
        return Ordering(
            code,
            for_words,
            {"gate_order": method, "effort": level if level > 1 else None},
            effort=0 if is_safe else level,
        )
    if isinstance(setting, GateOrder):
        try:
            check_gate_order(given := setting, code.layout)
        except InputError as error:
            raise InputError(f"--gate_order: {error}") from None
    elif isinstance(setting, os.PathLike) or (isinstance(setting, str) and os.path.exists(setting)):
        given = read_gate_order(setting, code.layout)
    else:
        raise InputError(f"--gate_order: {setting!r} is neither {' nor '.join(ORDER_METHODS)} nor a file")
    return Ordering(
        code, for_words, {"gate_order": "file", "order_hash": digest(repr((given.checks, given.period)))}, given
    )


def find_gate_order(code: Code, gate_order: OrderSetting = "search", *, effort: int | None = None) -> GateOrder:
    """The order that `memory_circuit` uses under these settings. The search's time grows in step with `effort`.

    >>> from demforge.circuits import CssCode
    >>> hamming = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
    >>> find_gate_order(CssCode(hx=hamming, hz=hamming)).depth
    6
    """
    require_memory(code)
    ordering = read_ordering(code, gate_order, effort, for_words=not code.layout.checks_commute)
    return ordering.chosen() or ordering.own()
