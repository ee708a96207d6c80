"""Finite groups whose elements are numbered from 0, and the metacyclic ones."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ...core import InputError
from ...core.limits import require_within
from ...core.values import as_integers
from .polynomials import Alphabet


@dataclass(frozen=True, kw_only=True)
class Group:
    order: int
    identity: int
    times: Callable[[int, int], int]
    names: Mapping[str, int]
    """The elements that a word may name."""

    def power(self, element: int, exponent: int) -> int:
        result, exponent = self.identity, exponent % self.order
        while exponent:
            if exponent & 1:
                result = self.times(result, element)
            element, exponent = self.times(element, element), exponent >> 1
        return result

    def alphabet(self) -> Alphabet[int]:
        """Case matters, since a capital often stands for an inverse. Unless it is a name, e is the identity."""
        names = list(self.names)
        return Alphabet(
            variables={"e": self.identity, **self.names},
            one=self.identity,
            times_power=lambda left, right, exponent: self.times(left, self.power(right, exponent)),
            ignores_case=False,
            advice=" and ".join(names) if len(names) < 5 else f"{names[0]} to {names[-1]}",
            example=f"1+{names[-1]}*{names[0]}^-1",
        )

    def generators_of(self, subgroup: Iterable[int]) -> list[int]:
        """A few of these elements, whose products are all of them."""
        generators: list[int] = []
        reached = {self.identity}
        for element in subgroup:
            if element not in reached:
                generators.append(element)
                queue = list(reached)
                for known in queue:
                    new = {self.times(known, generator) for generator in generators} - reached
                    reached |= new
                    queue += new
        return generators


def require_order(order: int, statement: str) -> None:
    """`statement` names the group, as in "--table: the group"."""
    require_within("DENSE_QUBITS", 2 * order, f"{statement} gives {{}} qubits or more")


def read_metacyclic(value: object) -> tuple[int, int, int]:
    """The numbers m, q and t of a group, with t reduced modulo m."""
    match as_integers(value.replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else value):
        case [int(m), int(q), int(t)] if m > 0 and q > 0:
            require_order(m * q, f"--metacyclic: the order {m} x {q}")
        case _:
            raise InputError(f"--metacyclic: expected M,Q,T with M and Q from 1 up, as in '9,4,-1', but got {value!r}")
    if pow(t, q, m) != 1 % m:
        valid = [str(each) for each in range(m) if pow(each, q, m) == 1]
        raise InputError(
            f"--metacyclic: {m},{q},{t} is no group of order {m * q}, so A and B need not commute: T^Q must be 1 "
            f"modulo M, but is {pow(t, q, m)}; T can be {', '.join(valid[:12])}{' and more' * (len(valid) > 12)}"
        )
    return m, q, t % m


def metacyclic_group(m: int, q: int, t: int) -> Group:
    """The group with r^m = s^q = 1 and s⁻¹rs = r^t. The element s^j r^i has the number j * m + i."""
    twists = [pow(t, j, m) for j in range(q)]

    def times(left: int, right: int) -> int:
        return (left // m + right // m) % q * m + (left * twists[right // m] + right) % m

    return Group(order=m * q, identity=0, times=times, names={"r": 1 % m, "s": m % (m * q)})
