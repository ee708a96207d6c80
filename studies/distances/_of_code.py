"""The distance of a code: the lesser of those of its two types of logical operator."""

import math
from collections.abc import Callable

from ...circuits.codes.code import Code, Operator, require_code
from ...circuits.codes.problems import MIXED, code_bounds
from ...core import InputError
from ...core.search import Effort, narrow
from ...core.values import read_choice
from ._result import Distance


class CodeSearch:
    def __init__(self, code: Code, pauli: str | None) -> None:
        require_code(code, example="bb_code('gross') or CssCode(hx=, hz=), or else a circuit or an error model")
        if not code.k:
            raise InputError("this code has no logical qubit, and so no distance")
        problems = code_bounds(code.layout)
        wanted = problems if pauli is None else [read_choice(pauli, flag="type", choices=sorted(problems))]
        self._parts = {name: problems[name] for name in sorted(wanted)}
        self._count: int | None = None
        self._is_count_exact = False

    @property
    def lower(self) -> float:
        return min(part.lower for part in self._parts.values())

    @property
    def upper(self) -> float:
        return min(part.upper for part in self._parts.values())

    def narrow(self, effort: Effort, on_step: Callable[[], None]) -> None:
        narrow(list(self._parts.values()), effort, on_step)

    def count(self, effort: Effort) -> None:
        are_complete = []
        for part in self._parts.values():
            solutions, is_complete = part.all_solutions(int(self.upper), effort)
            self._count = (self._count or 0) + len(solutions) or None
            are_complete.append(is_complete)
        self._is_count_exact = all(are_complete)

    def result(self) -> Distance:
        pauli, best = min(self._parts.items(), key=lambda item: item[1].upper)
        witness = () if best.witness is None else tuple(best.witness.tolist())
        if pauli == MIXED:
            pauli, witness = Operator.of("".join(MIXED[each % 3] for each in witness), (each // 3 for each in witness))
        return Distance(
            lower=int(self.lower),
            upper=int(self.upper) if self.upper < math.inf else None,
            witness=witness,
            type=None if best.witness is None else pauli,
            count=self._count,
            is_count_exact=self._is_count_exact,
        )
