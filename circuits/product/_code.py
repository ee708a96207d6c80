"""Hypergraph product codes, as in Stambler, Krishna and Beverland (2023, Sec. 2.2)."""

import itertools
import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from ...core import InputError
from ...core.gf2 import null_space, support, to_array, transpose
from ...core.limits import require_within
from ...core.matrices import BinaryMatrix, read_matrix
from ...core.tags import with_lines
from ...core.values import as_integers, digest, read_integer
from ..codes.code import Check, Layout, Operator, Schedule
from ..orders.coloured import coloured_schedule
from ._peg import grow_checks

_LARGEST_SEARCH = 20
"""The most codeword generators whose sums are all tried, to find a distance."""


@dataclass(frozen=True, init=False, repr=False)
class HypergraphProductCode:
    """The product of two check matrices (arrays or files; `h2` defaults to `h1`), or of a seeded graph with itself.

    The graph has `bits` bits, and `degrees` gives the checks on each bit and the bits in each check.

    >>> code = HypergraphProductCode(bits=48, degrees=(3, 4), seed=1)
    >>> code.n, code.k
    (3600, 144)
    >>> HypergraphProductCode(h1=[[1, 1, 0], [0, 1, 1]]).distance
    3
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = False

    _first: BinaryMatrix
    _second: BinaryMatrix
    _labels: tuple[tuple[str, str], ...]

    def __init__(
        self, *, h1: object = None, h2: object = None, bits: object = None, degrees: object = None, seed: object = None
    ) -> None:
        if h1 is not None:
            if any(value is not None for value in (bits, degrees, seed)):
                raise InputError("give either --h1, or --bits with --degrees and --seed, not both")
            first = _checked(h1, "h1")
            second = first if h2 is None else _checked(h2, "h2")
            _check_size(first.width * second.width + len(first.rows) * len(second.rows))
            content = repr([(each.width, [list(support(row)) for row in each.rows]) for each in (first, second)])
            labels = {"h": digest(content)}
        elif bits is None or h2 is not None:
            raise InputError("give either --bits N with --degrees and --seed, or --h1 FILE and optionally --h2 FILE")
        else:
            first, labels = _seeded(bits, (3, 4) if degrees is None else degrees, 0 if seed is None else seed)
            second = first
        vars(self).update(_first=first, _second=second, _labels=(("c", "hgp"), *labels.items()))
        if not self.k:
            raise InputError("the product has no logical qubit: both matrices, or both transposes, need a codeword")

    def __repr__(self) -> str:
        return f"<HypergraphProductCode n={self.n}, k={self.k}>"

    @property
    def h1(self) -> Any:
        """A copy of the first check matrix."""
        return to_array(*self._first)

    @property
    def h2(self) -> Any:
        """A copy of the second check matrix."""
        return to_array(*self._second)

    @property
    def n(self) -> int:
        return self._first.width * self._second.width + len(self._first.rows) * len(self._second.rows)

    @property
    def k(self) -> int:
        return sum(len(first) * len(second) for first, second in self._codewords)

    @cached_property
    def distance(self) -> int | None:
        """The least of the classical distances that matter, if those codes are small enough to search."""
        bases = {tuple(basis) for pair in self._codewords if all(pair) for basis in pair}
        return min(map(_least_weight, bases)) if max(map(len, bases)) <= _LARGEST_SEARCH else None

    @property
    def labels(self) -> Mapping[str, str]:
        return dict(self._labels)

    @cached_property
    def layout(self) -> Layout:
        """Each axis lists a Tanner graph's bits and then its checks. Bit by bit and check by check are the qubits."""
        (n1, near1), (n2, near2) = (_tanner_graph(matrix) for matrix in (self._first, self._second))
        bits1, bits2, checks1, checks2 = range(n1), range(n2), range(n1, len(near1)), range(n2, len(near2))
        places = (*itertools.product(bits1, bits2), *itertools.product(checks1, checks2))
        qubit = {place: index for index, place in enumerate(places)}
        checks = []
        for pauli, rows, columns in (("X", bits1, checks2), ("Z", checks1, bits2)):
            for i, j in itertools.product(rows, columns):
                around = (*(qubit[i, other] for other in near2[j]), *(qubit[other, j] for other in near1[i]))
                checks.append(Check(Operator(pauli, around), (i, j), with_lines("", i, j)))
        logicals: dict[str, list[Operator]] = {"X": [], "Z": []}
        for (first, second), x, y, (down, across) in zip(
            self._codewords, (0, n1), (0, n2), (("X", "Z"), ("Z", "X")), strict=True
        ):
            for u, v in itertools.product(first, second):
                i, j = next(support(u)), next(support(v))  # No other vector of its basis has that bit.
                logicals[down].append(Operator(down, tuple(qubit[x + other, y + j] for other in support(u))))
                logicals[across].append(Operator(across, tuple(qubit[x + i, y + other] for other in support(v))))
        return Layout(
            coordinates=places,
            checks=tuple(checks),
            logicals={name: tuple(each) for name, each in logicals.items()},
            halves=(0,) * (n1 * n2) + (1,) * (len(places) - n1 * n2),
        )

    @cached_property
    def schedule(self) -> Schedule:
        return coloured_schedule(self.layout)

    @cached_property
    def _codewords(self) -> list[list[list[int]]]:
        """Bases of the two codes, and of the two transposed codes."""
        matrices = self._first, self._second
        return [
            [null_space(rows, width) for rows, width in matrices],
            [null_space(transpose(rows, width), len(rows)) for rows, width in matrices],
        ]


def _seeded(bits: object, degrees: object, seed: object) -> tuple[BinaryMatrix, dict[str, str]]:
    count, number = read_integer(bits, flag="bits", least=2), read_integer(seed, flag="seed", least=0)
    match as_integers(degrees):
        case [int(on_bit), int(in_check)] if min(on_bit, in_check) > 0:
            step = in_check // math.gcd(on_bit, in_check)
        case _:
            raise InputError(f"--degrees: expected the checks on a bit and the bits in a check, as in 3,4: {degrees!r}")
    if count < in_check or count % step:
        below = max(count // step * step, in_check)
        raise InputError(
            f"--bits: {count} bits with {on_bit} checks each do not fill checks of {in_check} different bits; "
            f"use {below} or {below + step} bits"
        )
    _check_size(count**2 + (count * on_bit // in_check) ** 2)
    matrix = BinaryMatrix(tuple(grow_checks(count, on_bit, in_check, number)), count)
    return matrix, {"bits": str(count), "degrees": f"{on_bit}x{in_check}", "seed": str(number)}


def _checked(value: object, flag: str) -> BinaryMatrix:
    matrix = read_matrix(value, flag=flag)
    if not matrix.rows or not all(matrix.rows):
        cause = f"row {matrix.rows.index(0) + 1} has no ones" if matrix.rows else "there are no rows"
        raise InputError(f"--{flag}: {cause}; each row must be a check of some bits")
    return matrix


def _check_size(qubits: int) -> None:
    require_within("DENSE_QUBITS", qubits, "the product would have {} qubits")


def _tanner_graph(matrix: BinaryMatrix) -> tuple[int, list[list[int]]]:
    """The number of bits, and the neighbours of each bit and then of each check."""
    rows, width = matrix
    of_bits = [[width + check for check in support(column)] for column in transpose(rows, width)]
    return width, of_bits + [list(support(row)) for row in rows]


def _least_weight(basis: Sequence[int]) -> int:
    """Tries all sums, in the order of a Gray code."""
    steps = (basis[(turn & -turn).bit_length() - 1] for turn in range(1, 2 ** len(basis)))
    return min(map(int.bit_count, itertools.accumulate(steps, operator.xor)))
