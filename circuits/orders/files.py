"""Gate orders from users, checked against their code."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from ...core import InputError
from ...core.files.text import read_text
from ..codes.code import Layout
from .order import GateOrder, gate_times, least_period

_LINE = re.compile(r"([XYZ]|period)[\s:=,;]+(.*)", re.IGNORECASE)
_MOST_STEPS = 10_000


def read_gate_order(path: str | os.PathLike[str], layout: Layout) -> GateOrder:
    """A file as `GateOrder.text` writes it. The period may be left out, and `|` may part several checks on a line."""
    try:
        lines, places, period = _parse(read_text(path))
        order = GateOrder(checks=lines, period=period or least_period(lines, pause=1))
        check_gate_order(order, layout, places)
    except InputError as error:
        raise InputError(f"--gate_order '{path}': {error}") from None
    return order


def check_gate_order(order: GateOrder, layout: Layout, places: Sequence[str] = ()) -> None:
    """Raises `InputError` unless the order measures the code's checks. `places` name its lines in the message."""
    places = places or [f"check {index}" for index in range(len(order.checks))]
    known = {(check.operator.pauli, tuple(sorted(check.operator.qubits))) for check in layout.checks}
    visits: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for index, (pauli, line) in enumerate(order.checks):
        qubits = tuple(sorted(qubit for qubit in line if qubit is not None))
        if (pauli, qubits) not in known:
            listed = " ".join(map(str, qubits))[:80]
            raise InputError(
                f"{places[index]}: the code has no {pauli} check on the qubits '{listed}', counting from 0"
            )
        for layer, qubit in enumerate(line):
            if qubit is not None and (other := visits[qubit].setdefault(layer, index)) != index:
                raise InputError(f"{places[other]} and {places[index]} both meet qubit {qubit} in layer {layer + 1}")
    gate_times(order, layout)
    if not (least := least_period(order.checks, pause=0)) <= order.period <= _MOST_STEPS:
        raise InputError(f"the period is {order.period}, but must be from {least} to {_MOST_STEPS:,} for these layers")
    earlier: Counter[tuple[int, int]] = Counter()
    for layers in visits.values() if layout.checks_commute else ():
        met = [layers[layer] for layer in sorted(layers)]
        for place, first in enumerate(met):
            earlier.update(
                (first, other) for other in met[place + 1 :] if order.checks[first][0] != order.checks[other][0]
            )
    for (first, second), count in earlier.items():
        if count % 2:
            raise InputError(
                f"{places[first]} comes before {places[second]} on an odd number of their shared qubits, so both "
                "results would be random; it must come first on an even number"
            )


def _parse(text: str) -> tuple[tuple[tuple[str, tuple[int | None, ...]], ...], list[str], int | None]:
    lines, places, period = [], [], None
    for number, written in enumerate(text.split("\n"), start=1):
        if not (content := written.partition("#")[0].replace('"', "").strip().strip(",;")):
            continue
        if not (match := _LINE.fullmatch(content)):
            raise InputError(f"line {number}: cannot read {content[:40]!r}; a check reads as in 'X: 4 6 - 3'")
        if match[1].lower() == "period":
            if period is not None or not re.fullmatch("[1-9][0-9]{0,8}", match[2]):
                raise InputError(f"line {number}: expected one period, as in 'period: 8', but got {content[:40]!r}")
            period = int(match[2])
            continue
        for index, part in enumerate(parts := match[2].split("|"), start=1):
            place = f"line {number}" + f", check {index}" * (len(parts) > 1)
            cells = [cell.strip() for cell in re.split(r"\s*[,;]\s*| *\t *|\s+", part.strip())]
            if bad := [cell for cell in cells if not re.fullmatch(r"[0-9]{1,9}|[-_.]?", cell)]:
                raise InputError(f"{place}: {bad[0][:20]!r} is neither a qubit's number nor '-' for a free layer")
            if not any(map(str.isdigit, cells)) or len(cells) > _MOST_STEPS:
                raise InputError(f"{place}: a check needs some qubits, in at most {_MOST_STEPS:,} layers")
            lines.append((match[1].upper(), tuple(int(cell) if cell.isdigit() else None for cell in cells)))
            places.append(place)
    if not lines:
        raise InputError("it has no checks; each is a line such as 'X: 4 6 - 3'")
    return tuple(lines), places, period
