"""The families by name with their flags, and the experiments that values of those flags stand for.

# Spellings of flags

- Names: Commands, flags, families, codes, noise models and decoders in any case, with `-` or `_`: `--out-dir`,
  `code-capacity`, `Relay_OSD`.
- Rates: `0.001`, `1e-3`, `0.1%`, `1/1000` or `10^-3`.
- Several values for `gen`: With spaces or commas, as in `--p 1e-3,2e-3` or `--basis X,Z`. A torus, degrees, a schedule
  word and a path keep their own commas.

A comma that could be part of a number is refused, as in `--p 0,001`, `--eta 10,100` or `--rounds 1,500`. Use a decimal
point, or spaces between the values.

# File names

A circuit goes to standard output, or to `--out FILE`. With `--out_dir DIR` each flag may take several values. Every
combination is checked, then all the files are written or none, and their paths are printed. The names suit
`sinter collect --metadata_func auto`:

    c=bb144,n=144,k=12,d=12,r=12,basis=Z,noise=uniform,p=0.003.stim
    c=bb,torus=8x8,a=1+x,b=1+y,n=128,k=2,r=8,basis=both,noise=phenomenological,p=0.02,q=0.01,eta=inf.stim

`d` appears when it is known, and `q`, `eta` and custom rates when they are given (`independent` always has `eta`). A
polynomial of more than 48 characters appears as a digest.

Stim's files keep six significant digits, so p, q and η are rounded to six first. Two values that would share a file
name are refused.

The name of a code from polynomials holds the family, its size and its polynomials in one spelling, as in
`c=gb,size=24,a=1+x^2+x^8+x^15,b=…`. A tricycle's polynomials are under `A`, `B` and `C`. Long polynomials, matrices,
and groups that are not given as metacyclic appear as digests.

Under a schedule word, `r` counts every letter that runs, I included, and is 1 under `code_capacity`. `serial=on`
appears when it is set. The words of rows are joined by `+`. A schedule of more than 24 characters appears as a digest,
and so does a group given by `--relators`. `d` is the code's distance: a word may raise the circuit's, as `X` alone does
to 2L in a toric X memory.
"""

from ._families import FAMILIES
from ._flags import Flag
from ._lists import flag_values
from ._noisy_copies import ADDING_FLAGS, plan_noisy_copies
from ._plan import plan_experiments, write_circuits

__all__ = ["ADDING_FLAGS", "FAMILIES", "Flag", "flag_values", "plan_experiments", "plan_noisy_copies", "write_circuits"]
