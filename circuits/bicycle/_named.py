"""Bivariate bicycle codes with names and known distances."""

import re

from ...core import InputError
from ...core.limits import require_within
from ...core.values import read_choice, read_integer
from ._code import BivariateBicycleCode

# The torus, A, B and the distance.
_CODES = {
    # Bravyi et al., Nature 627, 778, with the terms in the order that their circuit needs.
    "bb72": ((6, 6), "x^3+y+y^2", "y^3+x+x^2", 6),
    "bb90": ((15, 3), "x^9+y+y^2", "1+x^2+x^7", 10),
    "bb108": ((9, 6), "x^3+y+y^2", "y^3+x+x^2", 10),
    "bb144": ((12, 6), "x^3+y+y^2", "y^3+x+x^2", 12),
    "bb288": ((12, 12), "x^3+y^2+y^7", "y^3+x+x^2", 18),
    # Sahay, Williamson and Brown, Table I. They call [A|B] the Z checks, which only renumbers the qubits.
    "gt98": ((7, 7), "1+x+x^-1y^-2", "1+y+x^2y^-1", 12),
    "gt240": ((10, 12, 3), "1+x+x^2y", "1+y+xy^-2", 18),  # k is 8, not the printed 12.
    "d36": ((9, 2), "1+x^3y^-1", "1+x+x^2", 4),
    "d180": ((15, 6, 9), "x^-1+x^2y^-1", "1+x+x^2", 8),  # The table swaps N and the twist.
    "lc162": ((9, 9), "1+x+x^2", "1+y+y^2", 6),
    "lc224": ((14, 8), "1+x+x^3", "1+y", 8),
}
_ALIASES = {"gross": "bb144", "two-gross": "bb288", "toric": "tc", "color": "cc", "colour": "cc"}
_PARAMETERS = {
    (72, 12, 6): "bb72",
    (90, 8, 10): "bb90",
    (108, 8, 10): "bb108",
    (144, 12, 12): "bb144",
    (288, 12, 18): "bb288",
    (98, 6, 12): "gt98",
    (240, 8, 18): "gt240",
    (36, 4, 4): "d36",
    (180, 4, 8): "d180",
    (162, 8, 6): "lc162",
    (224, 6, 8): "lc224",
}
NAMES = (*_CODES, "tc", "cc", *_ALIASES)


def bb_code(name: str, *, size: int | None = None) -> BivariateBicycleCode:
    """A code by its name, in any case. The toric code "tc" and the colour code "cc" need the side of their torus.

    The others are bb72, bb90, bb108, bb144 (gross), bb288 (two-gross), gt98, gt240, d36, d180, lc162 and lc224.
    Those also go by their parameters, as in "[[144,12,12]]".

    >>> code = bb_code("gross")
    >>> code.name, code.n, code.k, code.distance
    ('bb144', 144, 12, 12)
    >>> bb_code("colour", size=6).distance
    8
    """
    name = read_choice(_by_parameters(name), flag="code", choices=NAMES)
    name = _ALIASES.get(name, name)
    if name in _CODES and size is not None:
        raise InputError(f"--size: {name} has one size only; --size is for --code tc and cc")
    torus, a, b, distance = _CODES[name] if name in _CODES else _topological_code(name, size)
    code = BivariateBicycleCode(torus=torus, a=a, b=b)
    object.__setattr__(code, "name", name)
    object.__setattr__(code, "distance", distance)
    return code


def _by_parameters(name: object) -> object:
    """The name of the code that text such as [[144,12,12]] describes. Any other value stays as it is."""
    pattern = r"(?:bb)?[-_\[⟦(]*([0-9]{1,9})[,_-]([0-9]{1,9})[,_-]([0-9]{1,9})[\]⟧)]*"
    if not isinstance(name, str) or not (match := re.fullmatch(pattern, "".join(name.lower().split()))):
        return name
    n, k, d = map(int, match.groups())
    if (n, k, d) not in _PARAMETERS:
        known = ", ".join("[[{},{},{}]]".format(*each) for each in _PARAMETERS)
        raise InputError(f"--code: no named code is {name.strip()}; give --torus, --a and --b, or choose from {known}")
    return _PARAMETERS[n, k, d]


def _topological_code(name: str, size: int | None) -> tuple[tuple[int, ...], str, str, int]:
    if size is None:
        raise InputError(f"--size: --code {name} needs the side of its torus, as in '--size 6'")
    size = read_integer(size, flag="size", least=2)
    require_within("DENSE_QUBITS", 2 * size**2, f"--size: {size} gives {{}} qubits")
    if name == "tc":
        return (size, size), "1+x", "1+y", size
    if size % 3:
        raise InputError(f"--size: the colour code needs a multiple of 3, and has k = 0 at size {size}")
    return (size, size), "1+x+y", "1+y+x^-1y", 4 * size // 3
