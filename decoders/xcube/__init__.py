"""The decoders of the X-cube code.

# Decoders of the X-cube code

They match on planes, and differ in their weights:

- `xcube`: The priors. For fractons its readout also runs BP, so it is not matching alone.
- `xcube-iterated`: Up to five more matchings. Each weighs an edge by how many other edges of its errors the last one
  matched. In Python it is `XCube(rematches=5)`.
- `xcube-bp`: 30 iterations of sum-product BP. A solution that BP finds is accepted. In Python it is
  `XCube(bp_iterations=30)`.

With faulty measurements a plane extends in time. From L = 5, all three correct every single fault. At L = 6 they
correct every pair of errors at code capacity.

**Lineons.** In a plane, a cell has one node for each of its two other checks. A path turns by the edge between them,
which is an error across the plane, and turns for nothing at a lineon of the third colour. A corner so costs a whole
error's weight on one sparse graph. Each string is the winding of one plane.

**Fractons.** Windings give only products of an even number of parallel strings, which is 6L - 6 operators. The shot
fixes each axis's L² strings up to flips of whole rows and columns, and the readout chooses those flips:

1. The matched edges move the priors, and 12 iterations of BP turn them into a light, soft correction.
2. Each string votes for its parity in that correction, with the weight of its certainty.
3. The rows and columns that agree best with the votes and the windings together win. So the votes also overrule planes
   that were matched wrongly.

A plain majority with trusted windings gets worse with the size, and votes with no BP do badly once measurements fail. A
vote weakens with the length of its string, so **no threshold is proved**. The evidence ends at L = 32.

`xcube-paper` and `xcube-iterated-paper` (`XCubeClusters(rematches=5)`) follow Brown and Williamson. They run no BP, and
take code capacity only. They ignore the priors.

1. The defects of each plane are paired by Manhattan distance. For lineons a corner costs 1 more, and a lineon of the
   third colour is two nodes. `xcube-iterated-paper` pairs the fractons up to five more times, with the weights of Eq.
   B1.
2. Pairs that share a defect form a cluster. Each is neutralized by moving its defects to three planes through it
   (Algorithms 1 to 3), which gives a correction with the shot's events.

These two decoders depart from the paper in two ways:

- A defect is offered its 24 lightest edges or more. `neighbours=None` gives the complete graphs.
- The paper assumes that clusters are small, but near the threshold one wraps the torus. We neutralize it along any tree
  of its pairs, and then add the logical strings that give each plane the windings of those pairs. For fractons that
  leaves a choice of whole sheets, and the side with fewer flipped strings wins. One wrong plane then spoils many
  strings.

`demforge compile` writes the lineon planes as one graph for stock matchers. It does so for fractons only if the
windings determine every observable, which they do not for single strings. It then names those observables and exits.
"""

from ._clusters import XCubeClusters
from ._decoder import XCube

__all__ = ["XCube", "XCubeClusters"]
