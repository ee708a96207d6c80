"""The translations that a layout may promise."""

from collections.abc import Iterable, Sequence

from .code import Check


def block_translations(shifts: Iterable[Sequence[int]], checks: Sequence[Check], n: int) -> tuple[tuple[int, ...], ...]:
    """Each permutation of one block's sites, applied to all blocks of the n qubits. Identities are left out.

    There are none if two checks are equal, since a translation could then take a check to itself.
    """
    if len({(check.operator.pauli, frozenset(check.operator.qubits)) for check in checks}) < len(checks):
        return ()
    return tuple(
        tuple(start + site for start in range(0, n, len(shift)) for site in shift)
        for shift in shifts
        if list(shift) != sorted(shift)
    )
