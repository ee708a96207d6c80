"""Todd-Coxeter enumeration of a group on two generators, by the HLT strategy.

See Holt, Eick and O'Brien, Handbook of Computational Group Theory, Sec. 5.1 and 5.2.
"""

from collections.abc import Sequence

from ...core import InputError

LETTERS = "rRsS"
"""The columns of the table. A letter's inverse is at its position XOR 1."""

MOST_COSETS = 1_000_000
MOST_STEPS = 40_000_000


def enumerate_group(relators: Sequence[str]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Right multiplication by r and by s on the elements of <r,s | relators>.

    Elements are numbered breadth first from the identity, so all presentations of one group give the same answer.

    >>> enumerate_group(["rrr", "ss", "rsrs"])
    ((1, 3, 5, 0, 2, 4), (2, 4, 0, 5, 1, 3))
    """
    table = _Table()
    words = [[LETTERS.index(letter) for letter in word] for word in sorted(relators, key=len) if word]
    # Scanning xX defines the entries that no relator has reached.
    words += [[letter, letter ^ 1] for letter in range(4)]
    scans = [([table.columns[x] for x in word], [table.columns[x ^ 1] for x in word]) for word in words]
    coset, steps, letters = 1, 0, sum(map(len, words))
    while coset < len(table.parent):
        if table.parent[coset] == coset:
            steps += letters
            if len(table.parent) > MOST_COSETS or steps > MOST_STEPS:
                bound = f"{MOST_STEPS:,} steps" if steps > MOST_STEPS else f"{MOST_COSETS:,} cosets"
                raise InputError(
                    f"--relators: the group does not close within the bound of {bound}, so it is infinite or too "
                    "large; add a relator, or take a group from 'demforge groups'"
                )
            for forward, backward in scans:
                table.scan(coset, forward, backward)
                if table.parent[coset] != coset:
                    break
        coset += 1
    return table.permutations()


class _Table:
    """Cosets count from 1, and 0 marks an entry that is not yet known."""

    def __init__(self) -> None:
        self.columns = [[0, 0] for _ in LETTERS]
        self.parent = [0, 1]
        """A live coset is its own parent. Any other equals its parent, which is older."""

    def scan(self, coset: int, forward: list[list[int]], backward: list[list[int]]) -> None:
        """Makes a relator lead from the coset to itself, given the columns of its letters and of their inverses."""
        head, tail, first, last = coset, coset, 0, len(forward) - 1
        while True:
            while first <= last and (step := forward[first][head]):
                head, first = step, first + 1
            while first <= last and (step := backward[last][tail]):
                tail, last = step, last - 1
            if first > last:
                if head != tail:
                    self._identify(head, tail)
                return
            step = tail if first == last else self._new_coset()
            forward[first][head], backward[first][step] = step, head

    def permutations(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        r, _, s, _ = self.columns
        number, cosets = {1: 0}, [1]
        for coset in cosets:
            for image in (r[coset], s[coset]):
                if image not in number:
                    number[image] = len(cosets)
                    cosets.append(image)
        return tuple(number[r[coset]] for coset in cosets), tuple(number[s[coset]] for coset in cosets)

    def _new_coset(self) -> int:
        for column in self.columns:
            column.append(0)
        self.parent.append(len(self.parent))
        return self.parent[-1]

    def _root(self, coset: int) -> int:
        parent = self.parent
        while parent[coset] != coset:
            parent[coset] = parent[parent[coset]]
            coset = parent[coset]
        return coset

    def _identify(self, one: int, other: int) -> None:
        """Merges two cosets, and every pair that this forces."""
        dead: list[int] = []

        def merge(one: int, other: int) -> None:
            one, other = self._root(one), self._root(other)
            if one != other:
                dead.append(max(one, other))
                self.parent[dead[-1]] = min(one, other)

        merge(one, other)
        pairs = [(self.columns[letter], self.columns[letter ^ 1]) for letter in range(4)]
        for coset in dead:
            for column, inverse in pairs:
                if image := column[coset]:
                    inverse[image] = 0
                    source, target = self._root(coset), self._root(image)
                    if column[source]:
                        merge(target, column[source])
                    elif inverse[target]:
                        merge(source, inverse[target])
                    else:
                        column[source], inverse[target] = target, source
