"""The decoders that match on a compiled model's graphs.

# The variants of `symatch`

Sahay, Williamson and Brown, *A matching decoder for bivariate bicycle codes*, match on a code's symmetries. All their
variants are options of `Symatch`, and work at code capacity and at circuit level. For circuit-level noise relay BP is
far more accurate than any of them.

- `symatch`: PyMatching on the compiled graphs.
- `-bp`: `bp=RelaySettings(...)`. One chain of four legs of 30 iterations, scaled by 0.625. Shots that it leaves are
  matched with its posteriors.
- `-simplex`: `simplex=True`. Matching on up to 63 symmetries. Each cut votes on a parity of the observables, with the
  weight of the lightest cycle that would turn it, and a Walsh-Hadamard transform finds the best answer.
- `-lr`: `lr=True`. First, if a shot respects the subsymmetries of the left or the right qubits, BP on that side alone.
  It is accepted below half the distance.
- `-correlated`: `correlated=True`. App. F. Where the votes disagree, each graph is matched again with a discount on the
  errors that the others matched. Then simplex.
- `-paper`, after a name with `-bp`: `bp=MinSumSettings()`. The paper's BP in place of that chain: ldpc's min-sum, with
  1,000 iterations and its scaling 0 (App. F 1). `bp-osd-paper` has the same.
- `symatch-relay`: `bp=RelaySettings()`. The full relay in place of the one chain.

- The names are `symatch-bp`, `-simplex`, `-bp-simplex`, `-lr`, `-lr-simplex`, `-bp-lr`, `-bp-lr-simplex` and
  `-correlated`.
- Above 16 observables, the transform runs on blocks of them in turn, which need not find the best answer.
- A model that is matched on a graph of its own, as the toric code is, or up to its boundaries, as a colour code is,
  gains nothing from simplex or correlations.
- L/R finds the two sides from the detector coordinates of `demforge gen bb`, and refuses models that have none. It gets
  the distance from a seeded search.
"""

from ._decoder import Symatch
from ._gauge_merged import GaugeMerged

__all__ = ["GaugeMerged", "Symatch"]
