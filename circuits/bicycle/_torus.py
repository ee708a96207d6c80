"""The group of translations of a torus, twisted or not."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...core import InputError
from ...core.values import as_integer, as_integers
from ._polynomial import Monomial


class Torus(NamedTuple):
    """The sites x^i y^j with x^width = x^twist y^height = 1. Site (i, j) has the number i * height + j."""

    width: int
    height: int
    twist: int

    @property
    def size(self) -> int:
        return self.width * self.height

    @property
    def entries(self) -> tuple[int, ...]:
        """As users write it, with no twist of zero."""
        return tuple(self) if self.twist else (self.width, self.height)

    def sites(self) -> list[Monomial]:
        return [(i, j) for i in range(self.width) for j in range(self.height)]

    def site(self, i: int, j: int) -> int:
        """The number of the site x^i y^j, for any powers."""
        laps, j = divmod(j, self.height)
        return (i - laps * self.twist) % self.width * self.height + j

    def translate(self, term: Monomial, *, offset: int = 0) -> list[int]:
        """Where a monomial sends each site, plus `offset`."""
        return [offset + self.site(i + term[0], j + term[1]) for i, j in self.sites()]

    def cancel(self, terms: Iterable[Monomial]) -> tuple[Monomial, ...]:
        """The terms that remain, in order, once those that coincide here have cancelled in pairs."""
        kept: dict[int, Monomial] = {}
        for term in terms:
            site = self.site(*term)
            if kept.pop(site, None) is None:
                kept[site] = term
        return tuple(kept.values())


def read_torus(value: object) -> Torus:
    """Reads (12, 6), "12,6", or "12x6" as file names spell it, each with an optional twist. 24 alone is (24, 1)."""
    entries = _entries(value)
    match entries + [1, 0][len(entries) - 1 :] if entries else []:
        case [int(width), int(height), int(twist)] if width > 0 and height > 0:
            return Torus(width, height, twist % width)
    raise InputError(f"--torus: expected M,N or M,N,TWIST with M and N from 1 up, as in '12,6', but got {value!r}")


def check_variables(value: object, polynomial: object, *, flag: str) -> None:
    """Refuses the letters which show that a torus is not meant as `read_torus` reads it."""
    count, text = len(_entries(value)), str(polynomial).lower().rpartition("=")[2]
    if count == 1 and re.search("[yz]", text):
        raise InputError(f"--torus: expected M,N, since --{flag} is not in x alone, but got {value!r}, which is M,1")
    if count == 3 and "z" in text:
        raise InputError(
            f"--{flag}: z stands for xy, and the third number of --torus is a twist, not the order of z; write xy if "
            "that is meant, "
            "or use 'gen tricycle' for three polynomials in three variables, or 'gen css' for matrices"
        )


def _entries(value: object) -> list[int | None]:
    return as_integers(value) if (side := as_integer(value)) is None else [side]
