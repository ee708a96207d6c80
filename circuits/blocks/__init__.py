"""CSS codes whose check matrices are blocks over a group algebra: bicycles, tricycles and lifted products.

# Families from their definitions

Each family here is a subcommand of `demforge gen`, a `family` of a sweep spec with its flags as keys, and a class or
function in `demforge.circuits` with its flags as arguments.

- `surface`: `RotatedSurfaceCode`. The rotated surface code, [[D², 1, D]].
- `surgery`: `SurgeryExperiment`. Lattice surgery on two of those.
- `hyperbolic`: `hyperbolic_code`. Surface codes on closed tilings.
- `colour`, `color`: `ColourCode`. The triangular colour code of odd D: [[(3D² + 1)/4, 1, D]] on `6.6.6`, the default,
  and [[(D² - 1)/2 + D, 1, D]] on `4.8.8`.
- `gb`: `GeneralisedBicycleCode`. H_X = [A|B] and H_Z = [Bᵀ|Aᵀ], with polynomials modulo x^L - 1.
- `coprime`: `CoprimeBicycleCode`. The same in `pi` = xy, for coprime M and N.
- `trivariate`: `TrivariateBicycleCode`. The same in x, y and z = xy.
- `2bga`: `TwoBlockGroupAlgebraCode`. The same, where A multiplies by a on the left and B by b on the right.
- `lp`: `LiftedProductCode`. H_X = [A⊗I | I⊗B*] and H_Z = [I⊗B | A*⊗I], where * transposes and inverts x.
- `tricycle`: `TricycleCode`. H_X = [A|B|C] and H_Z = [0 Cᵀ Bᵀ; Cᵀ 0 Aᵀ; Bᵀ Aᵀ 0], in x, y and z.

The surface code has the standard four layers of gates, which keep its distance in both bases. The others are CSS codes,
and take the same gate orders and schedule words. Only the surface and colour codes have planar coordinates and a known
distance, so the rest need `--rounds` unless the noise is `code_capacity`.

# Polynomials

Write `1 + x^2y`, `1+x**2*y`, `1 + x²y`, `x^{-1}` or `(xy)^3`. The order of the terms does not matter. Terms that
coincide cancel, with a warning. `gb` and `coprime` also take a list of two exponents or more, as in `0,2,12,17`.

A code with k = 0 is refused. For `gb` and `coprime`, k is twice the degree of gcd(a, b, x^L - 1), which is the
`common_factor` of their classes. Up to L = 255, the message lists factors of x^L - 1 that a and b could share.

# Groups

- `--metacyclic M,Q,T`: r^M = s^Q = 1 and s⁻¹rs = r^T, where T^Q is 1 modulo M. `M,2,-1` is dihedral, and `M,Q,1`
  abelian. The letters are `r`, `s`.
- `--generators 'x=(1,2,3); y=(1,2)(3,4)'`: What these permutations generate. In a product the left one acts first. The
  letters are their names, or `g1`, `g2`, … if they have none.
- `--table FILE`: Row i and column j hold the number of the product of elements i and j. Numbers start from 0 or from 1.
  The letters are `g` and the number, as in `g3`.

The identity is `1` or `e`, an inverse is `r^-1`, and case matters. Left and right products commute in every group. A
table or an `M,Q,T` that is no group is refused, with the entry, the triple or the power that fails.

# Matrices of a lifted product

`--a` and `--b` are files, or text with semicolons between the rows. `--b` defaults to `--a`.

- Numbers alone, as in `0 0 -; 0 1 2`, are exponents: 0 is the identity block and `-` an empty one. If -1 is the only
  negative entry it is an empty block too, with a warning.
- With any polynomial, as in `1+x, 0; 1, x^2`, all entries are polynomials: 1 is the identity block and 0 an empty one.

A file of a matrix or of a group's table has a row on each line, with spaces, commas, semicolons or tabs between the
entries, or holds nested lists. It may have a title and `#` comments. In a sweep spec, a matrix is text or a path, since
a list stands for several values. The classes take lists of rows and arrays too.
"""

from ._bicycles import CoprimeBicycleCode, GeneralisedBicycleCode, TrivariateBicycleCode
from ._group_algebra import TwoBlockGroupAlgebraCode
from ._lifted_product import LiftedProductCode
from ._tricycle import TricycleCode

__all__ = [
    "CoprimeBicycleCode",
    "GeneralisedBicycleCode",
    "LiftedProductCode",
    "TricycleCode",
    "TrivariateBicycleCode",
    "TwoBlockGroupAlgebraCode",
]
