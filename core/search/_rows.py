"""Light rows with the span of given ones. The exact search branches over a row, so heavy rows slow it."""

from collections.abc import Sequence

from .. import gf2

_MOST_PAIRS = 10**6


def lightened(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """Light redundant rows stay, since they help the search and keep the code's symmetry."""
    vectors = _without_heavy_sums([gf2.from_support(row) for row in rows])
    total = None
    while len(vectors) ** 2 <= _MOST_PAIRS and total != (total := sum(map(int.bit_count, vectors))):
        for index, vector in enumerate(vectors):
            for place, other in enumerate(vectors):
                if place != index and (vector ^ other).bit_count() < vector.bit_count():
                    vectors[index] = vector = vector ^ other
    return [list(gf2.support(vector)) for vector in _without_heavy_sums(vectors)]


def _without_heavy_sums(vectors: list[int]) -> list[int]:
    span = gf2.Span()
    needed = [vector.bit_count() for vector in sorted(vectors, key=int.bit_count) if span.add(vector)]
    return [vector for vector in dict.fromkeys(vectors) if vector and vector.bit_count() <= needed[-1]]
