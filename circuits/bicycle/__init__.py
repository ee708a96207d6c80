"""Bivariate bicycle codes.

# Bivariate bicycle codes

Two polynomials give H_X = [A|B] and H_Z = [Bᵀ|Aᵀ]. On `--torus M,N,TWIST` the translations obey x^M = x^TWIST y^N = 1,
and the twist is 0 if left out. In Python this is `BivariateBicycleCode(torus=, a=, b=)`.

- Powers may be written `x^3`, `x**3`, `x³`, `x^-1`, `x^{-1}` or `x^(-1)`, and products `xy` or `x*y`.
- `pi`, `π` and `z` stand for xy, as in coprime and trivariate codes, and a product may have a power, as in `(xy)^58`.
  The third number of a torus is never the order of z, so z is refused beside it.
- `--torus 24` is `24,1`, for a generalised bicycle code in x alone.
- A named code with one size also goes by its parameters, as in `--code '[[144,12,12]]'`.
- Terms that coincide on the torus cancel in pairs, with a warning.
- A code with k = 0 is refused.
- Logical operators are computed, and checked for commutation and pairing. They need not have the least weight.
- Only named codes have a distance. For the others, give `--rounds`.

These are the names, with their tori and their polynomials A and B:

- `bb72`: [[72,12,6]] on 6,6: `x^3+y+y^2` and `y^3+x+x^2`.
- `bb90`: [[90,8,10]] on 15,3: `x^9+y+y^2` and `1+x^2+x^7`.
- `bb108`: [[108,8,10]] on 9,6: `x^3+y+y^2` and `y^3+x+x^2`.
- `bb144`, `gross`: [[144,12,12]] on 12,6: `x^3+y+y^2` and `y^3+x+x^2`.
- `bb288`, `two-gross`: [[288,12,18]] on 12,12: `x^3+y^2+y^7` and `y^3+x+x^2`.
- `gt98`: [[98,6,12]] on 7,7: `1+x+x^-1y^-2` and `1+y+x^2y^-1`.
- `gt240`: [[240,8,18]] on 10,12,3: `1+x+x^2y` and `1+y+xy^-2`.
- `d36`: [[36,4,4]] on 9,2: `1+x^3y^-1` and `1+x+x^2`.
- `d180`: [[180,4,8]] on 15,6,9: `x^-1+x^2y^-1` and `1+x+x^2`.
- `lc162`: [[162,8,6]] on 9,9: `1+x+x^2` and `1+y+y^2`.
- `lc224`: [[224,6,8]] on 14,8: `1+x+x^3` and `1+y`.
- `tc`, `toric`, with `--size L`: [[2L²,2,L]] on L,L: `1+x` and `1+y`.
- `cc`, `color`, `colour`, with `--size L`, a multiple of 3: [[2L²,4,4L/3]] on L,L: `1+x+y` and `1+y+x^-1y`.

The first five are IBM's. The rest are from Table I of Sahay, Williamson and Brown, *A matching decoder for bivariate
bicycle codes*, with two corrections: GT240 has k = 8, and D180's N and twist are swapped in print. That paper calls
[A|B] the Z checks, which gives the same code with its qubits renumbered. `demforge distance` proves the distances up to
12. For the two of 18, a random search finds a logical operator of that weight and none lighter.

Stim's `missing_detectors()` lists k/2 detectors for a circuit-level memory, such as 6 for `bb72`. They are the products
of the other basis's redundant checks in the first round, and IBM's circuits leave them out too.

# Their schedules

With three terms in each polynomial, a round has the seven layers of Bravyi et al. (Nature 627, 778), so it depends on
the order in which you write the terms. With any other w terms in all, X and Z checks interleave in w layers, or in
w + 1 if both numbers are odd. A seeded search tries up to 12 such orders, and keeps the one whose hook errors are
mildest.

Beyond one or two thousand qubits (fewer for heavy checks) the first valid order is kept. **The `d` in a file name is
the code's distance, and the circuit's may be lower.** `gen` reports it, and `--gate_order search` looks for an order
with a higher one.

The gates are CX, and a round takes w + 2 steps. Under `si1000` or `--gate_set cz` the same order is written in CZ and
H, and resets and measurements take steps of their own.

# `demforge analyze`

This draws the symmetries and subsymmetries of the Z checks. It also gives the number K of toric codes that the
polynomials make on the infinite plane, the K by K action of each translation on the anyons, and the unfrustrated unit
cell, the smallest torus with k = 2K. These come exactly from a Gröbner basis of the ring modulo A and B, in place of
the strips of that paper's App. D. They depend on the powers as written, not reduced on the torus. If those span over
24, the anyons are skipped and the symmetries still shown. Polynomials with a common factor have no K.
"""

from ._analysis import BicycleAnalysis, analyze_bb
from ._code import BivariateBicycleCode
from ._named import NAMES, bb_code

__all__ = ["NAMES", "BicycleAnalysis", "BivariateBicycleCode", "analyze_bb", "bb_code"]
