"""Two-block group algebra codes (arXiv:2306.16400)."""

from collections.abc import Sequence

from ...core import InputError
from ...core.gf2 import from_support, support
from ...core.values import digest, shorten
from ..algebra.cancelling import cancel
from ..algebra.groups import Group, metacyclic_group, read_metacyclic
from ..algebra.permutation_groups import permutation_group
from ..algebra.polynomials import format_sum, parse_sum
from ..algebra.table_groups import table_group
from ._block_code import BlockCode, require_few_gates


class TwoBlockGroupAlgebraCode(BlockCode):
    """The code with H_X = [A|B] and H_Z = [Bᵀ|Aᵀ], where A multiplies by `a` on the left and B by `b` on the right.

    One of three arguments gives the group, and the letters of `a` and `b`:
    - `metacyclic=(m, q, t)` has r and s, with r^m = s^q = 1 and s⁻¹rs = r^t;
    - `generators` are permutations in cycle notation, with names or else called g1, g2 and so on;
    - `table` is a multiplication table or the path of one, in which the element 3 is called g3.

    >>> code = TwoBlockGroupAlgebraCode(metacyclic=(6, 2, -1), a="1 + r^4", b="1 + sr^4 + r^3 + r^4 + sr^2 + r")
    >>> code.n, code.k
    (24, 8)
    >>> TwoBlockGroupAlgebraCode(generators="x=(1,2,3); y=(1,2)(3,4)", a="1+x+y+x^-1yx", b="1+x+y+yx").n
    24
    """

    def __init__(
        self, *, a: object, b: object, metacyclic: object = None, generators: object = None, table: object = None
    ) -> None:
        if sum(each is not None for each in (metacyclic, generators, table)) != 1:
            raise InputError(
                "give the group by exactly one of --metacyclic M,Q,T, --generators CYCLES and --table FILE"
            )
        numbers = None if metacyclic is None else read_metacyclic(metacyclic)
        if numbers:
            group = metacyclic_group(*numbers)
        else:
            group = table_group(table) if generators is None else permutation_group(generators)
        alphabet, order, times = group.alphabet(), group.order, group.times
        us, vs = (
            cancel(parse_sum(text, alphabet, flag=flag), place=f"--{flag}", given=text, where="in the group")
            for flag, text in (("a", a), ("b", b))
        )
        require_few_gates(2 * order * (len(us) + len(vs)))
        inverse_us, inverse_vs = ([group.power(each, -1) for each in terms] for terms in (us, vs))
        x = [
            from_support([*(times(u, g) for u in inverse_us), *(order + times(g, v) for v in inverse_vs)])
            for g in range(order)
        ]
        z = [from_support([*(times(g, v) for v in vs), *(order + times(u, g) for u in us)]) for g in range(order)]
        if numbers:
            labels = {"metacyclic": "x".join(map(str, numbers))}
            for flag, terms in (("a", us), ("b", vs)):
                labels[flag] = shorten(format_sum([divmod(each, numbers[0]) for each in terms], "sr"))
        else:
            labels = {"order": str(order), "h": digest(repr([list(support(row)) for row in x + z]))}
        self._define(
            x,
            z,
            n=2 * order,
            labels={"c": "2bga", **labels},
            shifts=_symmetries(group, us, vs),
            left_qubits=order,
            subject=f"--a {a!r} and --b {b!r} in this group of order {order}",
            remedy=lambda: "an even number of terms in both always gives some",
        )


def _symmetries(group: Group, a: Sequence[int], b: Sequence[int]) -> list[list[int]]:
    """Generators of the left products by what commutes with a, or of the right ones by what commutes with b.

    Either set acts freely and holds the centre. Both together need not act freely, so the larger is taken.
    """
    elements, times = range(group.order), group.times
    left, right = (
        [g for g in elements if {times(g, term) for term in terms} == {times(term, g) for term in terms}]
        for terms in (a, b)
    )
    if len(left) >= len(right):
        return [[times(generator, g) for g in elements] for generator in group.generators_of(left)]
    return [[times(g, generator) for g in elements] for generator in group.generators_of(right)]
