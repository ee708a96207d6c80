"""The decoders of the XY code.

# Decoders of the XY code

They match on rows and columns, and differ in their weights:

- `tailored`: The priors, with those of the two qubits on an edge added up. It suits infinite bias, and speed.
- `tailored-correlated`: A second matching favours edges that share an error with a matched edge. It suits the planar
  code under phenomenological noise.
- `tailored-bp`: 30 iterations of sum-product BP. A solution that BP finds is accepted. It suits the torus, and
  circuit-level noise.

`Tailored(correlated=, bp_iterations=)` takes other settings.

1. Each detector gets a node in its row and one in its column. A check that a boundary cuts off, in space or in time,
   gets one node for both that never fires. A Z error becomes two row edges and two column edges. A rarer error, which
   breaks the symmetries, becomes a diagonal edge in both.
2. The matched edges form loops, which are the paper's clusters. A loop with an odd number of diagonals is charged.
3. A compiled search grows regions from the charges, in which a matched edge costs a tenth of its weight. A second
   matching pairs the charges whose regions touch, or takes them to a corner.

That is our own method. `tailored-paper` (`TailoredClusters`) follows the paper's Algorithms 1 to 3: a step weighs as
one qubit's error, a cluster's defects are fused along shortest paths, and charged clusters are paired by Manhattan
distance, each among its 40 nearest. The tests compare its rates with qecsim's.

The decoders read the lattice from the first two detector coordinates and the round from the third, at any origin and
spacing. So they also decode Stim's own rotated surface code, whose dominant error should then be Y. They refuse a model
with no such lattice, codes below size 3 (4 on a torus), and two rounds of periodic time on a torus with faulty
measurements. They also refuse a model with a single check type, which is what one round of gates in one basis gives.

Under `code_capacity` and `phenomenological` noise, our three correct every single fault from D = 5, or 6 on a torus. At
circuit level that takes D = 6. At D = 5 it holds under `biased` noise at η = 100, but a few hook errors are decoded
wrongly at η = 0.5 and under `uniform`, `si1000` and `depolarizing` noise. At D = 3, or 4 on a torus, up to a fifth of
the single faults are, so leave those sizes out of a threshold fit.

At infinite bias nothing breaks the symmetries, so `demforge compile` writes the rows and columns as one static graph
that stock PyMatching decodes. At finite bias no static graph can pair the charges. The compiler then writes the two
usual graphs, and warns if η is above about 1.3, from where `tailored` fails less often.

For rows and columns, the report's `graphlike_distance` counts edges, and a Z error is up to four of them. It is not the
code's distance to Z errors: at D = 3 and 5 it is 12 and 20, where those distances are 9 and 25.
"""

from ._clusters import TailoredClusters
from ._decoder import Tailored

__all__ = ["Tailored", "TailoredClusters"]
