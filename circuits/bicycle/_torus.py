"""The group of translations of a torus, twisted or not."""

from collections.abc import Iterable
from typing import NamedTuple

from ..core import InputError
from ._polynomial import Monomial
from ._values import as_integers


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
    """Reads (12, 6), "12,6", or "12x6" as file names spell it, each with an optional twist."""
    entries = as_integers(value)
    match entries if len(entries) != 2 else [*entries, 0]:
        case [int(width), int(height), int(twist)] if width > 0 and height > 0:
            return Torus(width, height, twist % width)
    raise InputError(f"--torus: expected M,N or M,N,TWIST with M and N from 1 up, as in '12,6', but got {value!r}")
