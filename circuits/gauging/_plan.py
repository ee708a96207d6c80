"""All that the searches choose for one measurement, and the file in which a sweep keeps it."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from ...core import InputError
from ...core.files.text import read_text
from ...core.values import digest
from ..codes.code import Operator
from ..orders.order import GateOrder
from ._graph import Graph
from ._target import Target

FORMAT_VERSION = 1
_PLANS: dict[tuple[str, GateOrder | None], "Plan"] = {}
"""Each search is made once in a process, whatever the rates, the rounds and the basis."""


class Plan(NamedTuple):
    graph: Graph
    times: tuple[tuple[int, ...], ...] = ()
    """For each check of the deformed code, the step of each of its gates. The blocks' own gates keep theirs."""
    period: int = 0

    def text(self) -> str:
        content = {**self.graph._asdict(), "times": self.times, "period": self.period}
        return json.dumps({"format_version": FORMAT_VERSION, "digest": digest(json.dumps(content)), **content}) + "\n"


def plan_measurement(target: Target, order: GateOrder | None) -> Plan:
    """`order` is that of one block's plain rounds, or None for noise with no gates."""
    if (key := (target.key, order)) not in _PLANS:
        from ._expansion import expanded_graph
        from ._hooks import timed_graph

        if order is None:
            _PLANS[key] = Plan(expanded_graph(target))
        else:
            _PLANS[key] = Plan(*timed_graph(target, plan_measurement(target, None).graph, order))
    return _PLANS[key]


def read_plan(path: Path) -> Plan:
    try:
        content = dict(json.loads(read_text(path)))
        is_newer, stated = content.pop("format_version") > FORMAT_VERSION, content.pop("digest")
    except (ValueError, KeyError, TypeError, RecursionError):
        is_newer, stated, content = False, None, {}
    if is_newer:
        raise InputError(f"'{path}' has a newer format; upgrade demforge to use it")
    if stated != digest(json.dumps(content)):
        raise InputError(f"'{path}' is damaged; restore it, or use another folder")
    operator, edges, pairings, cycles, times, period = map(_tuples, content.values())
    return Plan(Graph(Operator(*operator), edges, pairings, cycles), times, period)


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
