"""Lifted products of matrices of polynomials modulo x^l - 1."""

import warnings
from itertools import product

from ...core import InputError
from ...core.limits import require_within
from ...core.values import digest, read_integer
from ..algebra.grids import read_grid, whole_number
from ..algebra.polynomials import parse_sum
from ..algebra.variables import UNIVARIATE
from ._block_code import BlockCode, require_few_gates
from ._circulants import Circulants, Polynomial, transposed

_EMPTY = ("-", ".")


class LiftedProductCode(BlockCode):
    """The code with H_X = [A⊗I | I⊗B*] and H_Z = [I⊗B | A*⊗I], where * transposes and inverts x, and x^size = 1.

    A matrix is a list of rows, text with semicolons between its rows, or the path of a file. `b` defaults to `a`.
    If all its entries are numbers they are exponents, and otherwise polynomials. "-" or None is an empty block.

    >>> code = LiftedProductCode(size=7, a="0 0 0 0; 0 1 2 5; 0 6 3 1")
    >>> code.n, code.k
    (175, 19)
    >>> LiftedProductCode(size=7, a=[["1+x+x^3"]], b=[["1+x^2+x^3"]]).k
    6
    """

    def __init__(self, *, size: object, a: object, b: object = None) -> None:
        ring = Circulants((read_integer(size, flag="size", least=1),))
        first = _read_matrix(a, ring, "a")
        second = first if b is None else _read_matrix(b, ring, "b")
        (m1, n1), (m2, n2) = ((len(each), len(each[0])) for each in (first, second))
        left, n = n1 * n2, (n1 * n2 + m1 * m2) * ring.size
        shapes = f"--size: {ring.size}, with matrices of {m1} x {n1} and {m2} x {n2},"
        require_within("DENSE_QUBITS", n, f"{shapes} gives {{}} qubits")
        require_within("DENSE_QUBITS", max(m1 * n2, n1 * m2) * ring.size, f"{shapes} gives {{}} checks of one type")
        terms1, terms2 = (sum(len(entry) for row in each for entry in row) for each in (first, second))
        require_few_gates(ring.size * (terms1 * (m2 + n2) + terms2 * (m1 + n1)))
        x = [
            [(k * n2 + j, first[i][k]) for k in range(n1)]
            + [(left + i * m2 + k, transposed(second[k][j])) for k in range(m2)]
            for i, j in product(range(m1), range(n2))
        ]
        z = [
            [(i * n2 + k, second[j][k]) for k in range(n2)]
            + [(left + k * m2 + j, transposed(first[k][i])) for k in range(m1)]
            for i, j in product(range(n1), range(m2))
        ]
        self._define(
            ring.expand(x),
            ring.expand(z),
            n=n,
            labels={"c": "lp", "size": str(ring.size), "h": digest(repr((first, second)))},
            shifts=ring.unit_shifts(),
            left_qubits=left * ring.size,
            subject=f"{'--a and itself' if b is None else '--a and --b'} with --size {ring.size}",
            remedy=lambda: "matrices that both have more columns than rows always give some",
        )


def _read_matrix(value: object, ring: Circulants, flag: str) -> list[list[Polynomial]]:
    rows = read_grid(value, flag=flag)
    numbers = {cell: whole_number(cell) for row in rows for cell in row.cells if cell not in _EMPTY}
    are_exponents = None not in numbers.values()
    has_placeholders = are_exponents and {each for each in numbers.values() if each and each < 0} == {-1}
    if has_placeholders:
        warnings.warn(
            f"--{flag}: -1 is read as an empty block, as in tables of quasi-cyclic codes; write '-' to say so, or "
            f"{ring.size - 1} for x^-1",
            stacklevel=3,
        )

    def entry(cell: str, place: str) -> Polynomial:
        number = numbers.get(cell)
        if cell in _EMPTY or (number == -1 and has_placeholders) or (number == 0 and not are_exponents):
            return ()
        if number is not None and are_exponents:
            return ((number % ring.size,),)
        return ring.reduce(parse_sum(cell, UNIVARIATE, flag=flag, place=place), place=place, given=cell)

    places = [[(cell, f"{row.place}, entry {at}") for at, cell in enumerate(row.cells, 1)] for row in rows]
    if not are_exponents:  # A mistyped exponent is the fault, and not the sound ones before it.
        cells = [each for row in places for each in row if each[0] not in _EMPTY]
        word, word_place = next(each for each in cells if numbers[each[0]] is None)
        parse_sum(word, UNIVARIATE, flag=flag, place=word_place)
        for cell, place in cells:
            if numbers[cell] not in (None, 0, 1):
                raise InputError(f"{place}: {cell} is an exponent, but {word!r} a polynomial; write all entries alike")
    matrix = [[entry(*each) for each in row] for row in places]
    if not any(map(any, matrix)):
        raise InputError(f"--{flag}: every block is empty, so the matrix has no check")
    return matrix
