"""The rotation groups of closed {f,4} tilings: the catalogue, and users' own."""

import functools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...core import InputError
from ...core.values import read_integer
from ._cosets import enumerate_group
from ._relators import MOST_LETTERS, read_relators

Darts = tuple[tuple[int, ...], tuple[int, ...]]


class ListedCode(NamedTuple):
    """The [[n,k,d]] of a group's code at one refinement."""

    refine: int
    n: int
    k: int
    d: int


@dataclass(frozen=True, kw_only=True)
class HyperbolicGroup:
    """The group <r,s | r^faces, s^4, (rs)^2, relators>, where R and S are the inverses of r and s."""

    faces: int
    """The number of sides of a face."""
    order: int
    relators: tuple[str, ...]
    codes: tuple[ListedCode, ...]
    schedulable: bool
    """Whether the triangles take labels mod 4, as the schedule of Higgott and Breuckmann needs."""
    reflexible: bool
    """Whether the tiling equals its mirror image."""


@functools.cache
def hyperbolic_groups() -> tuple[HyperbolicGroup, ...]:
    """The catalogue of tilings for subsystem hyperbolic codes, as `demforge groups` lists it.

    >>> group = hyperbolic_groups()[0]
    >>> group.faces, group.order, group.relators, group.codes[0]
    (8, 32, ('sRsR',), ListedCode(refine=1, n=24, k=6, d=2))
    """
    return tuple(
        HyperbolicGroup(
            faces=entry["tessellation"][0],
            order=entry["order"],
            relators=tuple(entry["relators"]),
            codes=tuple(ListedCode(int(refine), *code) for refine, code in entry["codes"].items()),
            schedulable=entry["schedulable"],
            reflexible=entry["reflexible"],
        )
        for entry in json.loads(Path(__file__).with_suffix(".json").read_bytes())
    )


def group_darts(*, order: object = None, faces: object = 8, relators: object = None, degree: int = 4) -> Darts:
    """The permutations rho and sigma of a group's elements: the first listed group of an order, or one's own.

    >>> rho, sigma = group_darts(relators="(s r^-1)^2")
    >>> len(rho), (rho, sigma) == group_darts(order=32)
    (32, True)
    """
    sides = read_integer(faces, flag="faces", least=3)
    if sides > MOST_LETTERS:
        raise InputError(f"--faces: a face may have up to {MOST_LETTERS:,} sides, but got {sides}")
    if (order is None) == (relators is None):
        cause = "no group is given" if order is None else "--order and --relators are both given"
        raise InputError(f"{cause}; give either --order N, from 'demforge groups', or --relators WORD...")
    if order is None:
        return _darts(sides, degree, read_relators(relators))
    if degree != 4:
        raise InputError(f"--order: the listed tilings have four faces at a vertex, not {degree}; use --relators")
    return _darts(sides, degree, _listed(read_integer(order, flag="order", least=1), sides).relators)


def _listed(order: int, faces: int) -> HyperbolicGroup:
    groups = hyperbolic_groups()
    if found := [group for group in groups if (group.order, group.faces) == (order, faces)]:
        return found[0]
    orders = {group.order for group in groups if group.faces == faces}
    if not orders:
        listed = ", ".join(map(str, sorted({group.faces for group in groups})))
        raise InputError(
            f"--faces: no listed group has faces of {faces} sides; choose from {listed}, or use --relators"
        )
    nearest = sorted(sorted(orders, key=lambda other: (abs(other - order), other))[:2])
    others = " or ".join(sorted({f"--faces {group.faces}" for group in groups if group.order == order}))
    raise InputError(
        f"--order: no listed {{{faces},4}} group has order {order}{f', but one has with {others}' if others else ''}; "
        f"the nearest are {' and '.join(map(str, nearest))}, and 'demforge groups' lists all"
    )


@functools.lru_cache(maxsize=8)
def _darts(faces: int, degree: int, relators: tuple[str, ...]) -> Darts:
    rho, sigma = enumerate_group(["r" * faces, "s" * degree, "rsrs", *relators])
    for name, permutation, needed in (("r", rho, faces), ("s", sigma, degree), ("rs", [sigma[g] for g in rho], 2)):
        # The action is regular, so every cycle is as long as the identity's.
        length, dart = 1, permutation[0]
        while dart:
            length, dart = length + 1, permutation[dart]
        if length != needed:
            raise InputError(
                f"--relators: they collapse the group to order {len(rho)}, where {name} has order {length}, but a "
                f"{{{faces},{degree}}} tiling needs {needed}; check the words and --faces"
            )
    return rho, sigma
