"""Hypergraph product codes.

# Hypergraph product codes

- `--bits N --degrees V,C --seed S`: The square of a graph with V checks on each bit and C bits in each check. The
  defaults are 3,4 and 0.
- `--h1 FILE [--h2 FILE]`: The product of two check matrices, or the square of one.

In Python this is `HypergraphProductCode`, with the same names.

- The graph is grown by progressive edge growth. Of up to 20 tries, the first with no 4-cycle is kept, or else the one
  with the fewest. The draws come from SHA-256, so a seed gives the same code in every release.
- The distance is exact, and is known when the classical codes have at most 20 logical bits.
- All the noise models work. The gates are those of any CSS code, in an order that is searched to avoid hook errors.
- Each axis lists a graph's bits and then its checks. The check at (i, j) has the coordinates (i, j, t, c) and the tag
  `lines=i,j`. The decoders get the bases and their lines from those tags, and the generators from the errors on them.
  Each basis is decoded alone, so they refuse an observable that errors of both bases flip.
"""

from ._code import HypergraphProductCode

__all__ = ["HypergraphProductCode"]
