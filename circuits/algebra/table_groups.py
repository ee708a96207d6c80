"""The group of a multiplication table."""

from collections import Counter
from collections.abc import Sequence

from ...core import InputError
from .grids import read_grid, whole_number
from .groups import Group, require_order


def table_group(value: object) -> Group:
    """Row i, column j holds the number of gi gj. The numbers start from 0 or from 1, and so do the names."""
    rows = read_grid(value, flag="table")
    order = len(rows)
    require_order(order, "--table: the group")
    if len(rows[0].cells) != order:
        raise InputError(f"--table: the table is {order} x {len(rows[0].cells)}, but must be square, with no headings")
    numbers = {cell: whole_number(cell) for cell in {cell for row in rows for cell in row.cells}}
    first = 0 if 0 in map(numbers.get, rows[0].cells) else 1
    elements = {cell: at - first for cell, at in numbers.items() if at is not None and 0 <= at - first < order}
    for place, cells in rows:
        for column, cell in enumerate(cells, 1):
            if cell not in elements:
                raise InputError(
                    f"{place}: entry {column} is {cell[:40]!r}, but must number an element, from {first} to "
                    f"{first + order - 1}"
                )
    table = [[elements[cell] for cell in row.cells] for row in rows]
    for row, line in zip(rows, table, strict=True):
        _require_distinct(line, row.place, first)
    for column, entries in enumerate(zip(*table, strict=True), 1):
        _require_distinct(entries, f"--table: column {column}", first)
    everything = list(range(order))
    if everything not in table or [line[table.index(everything)] for line in table] != everything:
        raise InputError(f"--table: no element is the identity, whose row and column both count up from {first}")
    names = {f"g{first + element}": element for element in everything}
    group = Group(order=order, identity=table.index(everything), times=lambda g, h: table[g][h], names=names)
    # Light's test: it is enough that the generators associate in the middle.
    for middle in group.generators_of(everything):
        for left, line in enumerate(table):
            if (grouped := [line[each] for each in table[middle]]) != table[line[middle]]:
                right = next(each for each in everything if grouped[each] != table[line[middle]][each])
                f, g, h = (f"g{first + each}" for each in (left, middle, right))
                raise InputError(
                    f"--table: ({f} {g}) {h} is g{first + table[line[middle]][right]} but {f} ({g} {h}) is "
                    f"g{first + grouped[right]}, so this is no group, and A and B need not commute"
                )
    return group


def _require_distinct(line: Sequence[int], place: str, first: int) -> None:
    if len(set(line)) < len(line):
        ((element, count),) = Counter(line).most_common(1)
        raise InputError(f"{place}: {first + element} comes up {count} times, but in a group each element does once")
