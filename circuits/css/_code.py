"""Any CSS code, subsystem or not, from its two matrices."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from ...core import InputError
from ...core.gf2 import rank, support, to_array
from ...core.matrices import BinaryMatrix, read_css_matrices
from ...core.values import digest, read_integer
from ..codes.code import Layout, Schedule, Timing
from ..codes.css_layout import css_layout
from ..codes.stabilizers import anticommuting
from ..orders.coloured import coloured_schedule, coloured_timing

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_DISTANCE_WORK = 100_000_000


@dataclass(frozen=True, init=False, repr=False)
class CssCode:
    """The code whose X and Z checks are the rows of `hx` and `hz`: arrays, sparse matrices or the paths of files.

    Either may also be a list of Pauli strings or of `stim.PauliString`, and one list of both types may serve as both.
    If some rows anticommute, a warning says so and all are taken as the gauge generators of a subsystem code.
    `distance` is one that you know, for file names, legends and the default rounds. A short search checks it.
    `name` goes into file names and legends too.

    >>> hamming = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
    >>> steane = CssCode(hx=hamming, hz=hamming)
    >>> steane.n, steane.k, steane.gauge_qubits, steane.distance
    (7, 1, 0, None)
    >>> CssCode(hx=["XXXX"], hz=["Z0*Z1*Z2*Z3"]).k
    2
    """

    takes_words: ClassVar[bool] = True
    has_own_order: ClassVar[bool] = False

    n: int
    k: int
    gauge_qubits: int
    _x: tuple[int, ...]
    _z: tuple[int, ...]
    _distance: int | None = field(default=None, compare=False, kw_only=True)
    _name: str | None = field(default=None, compare=False, kw_only=True)

    def __init__(self, *, hx: object, hz: object, distance: int | None = None, name: str | None = None) -> None:
        if name is not None and not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][\w+-]{0,39}", name, re.ASCII)):
            raise InputError(
                f"--name: expected a letter and up to 39 more letters, digits, _, + or -, but got {name!r:.60}"
            )
        x, z = read_css_matrices(hx, hz)
        _check_shapes(x, z)
        clashes = anticommuting(x.rows, z.rows)
        gauge_qubits = rank(clashes)
        k = x.width - rank(x.rows) - rank(z.rows) + gauge_qubits
        if k == 0:
            cause = f", and {_first_clash(clashes)}" if gauge_qubits else ""
            raise InputError(f"--hx and --hz leave no logical qubit (n = {x.width}, k = 0){cause}; check the matrices")
        for flag, rows in (("hx", x.rows), ("hz", z.rows)):
            if any(rows) and not all(rows):
                message = f"--{flag}: leaving out rows of zeros: {rows.count(0)} in all, from row {rows.index(0) + 1}"
                warnings.warn(message, stacklevel=2)
            elif not any(rows):
                warnings.warn(f"--{flag} has no ones, so the code has no {flag[1].upper()} checks", stacklevel=2)
        if gauge_qubits:
            warnings.warn(
                f"{_first_clash(clashes)}, so the rows are taken as the gauge generators of a subsystem code with "
                f"n = {x.width}, k = {k} and {gauge_qubits} gauge qubit{'s' * (gauge_qubits > 1)}; if you meant a "
                "stabilizer code, check the matrices",
                stacklevel=2,
            )
        kept = {"_x": tuple(filter(None, x.rows)), "_z": tuple(filter(None, z.rows))}
        vars(self).update(kept, n=x.width, k=k, gauge_qubits=gauge_qubits, _name=name)
        if distance is not None:
            vars(self)["_distance"] = _checked_distance(self.layout, read_integer(distance, flag="distance", least=1))

    def __repr__(self) -> str:
        return f"<CssCode n={self.n}, k={self.k}, gauge_qubits={self.gauge_qubits}, h={self.labels['h']}>"

    @property
    def hx(self) -> NDArray[np.uint8]:
        """A copy of the X checks, without any rows of zeros."""
        return to_array(self._x, self.n)

    @property
    def hz(self) -> NDArray[np.uint8]:
        """A copy of the Z checks, without any rows of zeros."""
        return to_array(self._z, self.n)

    @property
    def distance(self) -> int | None:
        """The one that was given, if any. `demforge.distance` finds it."""
        return self._distance

    @cached_property
    def labels(self) -> Mapping[str, str]:
        content = repr((self.n, [[list(support(row)) for row in rows] for rows in (self._x, self._z)]))
        return {"c": "css", **({"name": self._name} if self._name else {}), "h": digest(content)}

    @cached_property
    def layout(self) -> Layout:
        return css_layout(self._x, self._z, self.n)

    @cached_property
    def timing(self) -> Timing:
        return coloured_timing(self.layout.checks)

    @cached_property
    def schedule(self) -> Schedule:
        """For a stabilizer code that is given no word."""
        return coloured_schedule(self.layout)


def _check_shapes(x: BinaryMatrix, z: BinaryMatrix) -> None:
    if x.width != z.width:
        transposed = x.width == len(z.rows) or z.width == len(x.rows) or len(x.rows) == len(z.rows) > x.width
        raise InputError(
            f"--hx is {len(x.rows)} x {x.width} and --hz is {len(z.rows)} x {z.width}, but both need a column for each "
            "qubit" + "; rows are checks, so a matrix may be transposed" * transposed
        )
    if not any(x.rows) and not any(z.rows):
        raise InputError("--hx and --hz have no ones, so there is no check to measure")


def _checked_distance(layout: Layout, stated: int) -> int:
    from ..codes.problems import code_interval

    lower, upper = code_interval(layout, work=_DISTANCE_WORK)
    if upper < stated:
        raise InputError(
            f"--distance: the code has a logical operator of weight {upper}, so its distance is not {stated}"
        )
    if lower > stated:
        raise InputError(f"--distance: the code's distance is at least {lower}, not {stated}")
    if lower < upper:
        warnings.warn(f"--distance: {stated} is taken on trust; a short search shows {lower} to {upper}", stacklevel=3)
    return stated


def _first_clash(clashes: list[int]) -> str:
    row = next(index for index, others in enumerate(clashes) if others)
    return f"row {row + 1} of --hx anticommutes with row {next(support(clashes[row])) + 1} of --hz"
