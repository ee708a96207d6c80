"""Measuring a logical Pauli by gauging it (Williamson and Yoder, arXiv:2410.02213): the graph, and when its gates run.

The searches load numba, so they are imported where they run.

# Logical measurements

The operator's qubits are the vertices of a graph, whose edges are new qubits. Each vertex gets a check, and the product
of those is the operator. A check of the code that anticommutes with some of them is extended over edges that pair those
vertices. Short cycles get checks too, unless redundant checks imply them.

- Qubits: those of the blocks, then the edges, then an ancilla for each check of the blocks, each vertex and each cycle.
- Coordinates: a second block lies beside the first. Edges, vertex checks and cycle checks each have a row above them.
- Observables: the logical operators of the basis that commute with the measured one, and then the result, unless the
  basis leaves it random. The first that does not commute is multiplied into the others that do not. The byproduct is
  tracked in software, through the edges' results.
- A Y, a mix of X and Z, or `--basis both` takes noiseless ends, which measure the operator itself. Its final value is
  then an observable too, just before the result. `both` has 2k observables, and a mixed operator in one basis k + 1.
- The default of `--merged_rounds` is the weight of the lightest logical operator of a type that can flip the result.
- Under `phenomenological` noise the edges are reset perfectly, and their results flip as those of checks do.
- A schedule with cat states gives way to a searched order, here and for `--gate`.
- File names have `measure`, with a digest for an operator from a file, and the stages as `apart` and `merged`. Those of
  `--gate` have `gate`, `gates` and `apart`. With two blocks, `n` and `k` count both.

The file of an operator has one line, after any title and comments: `X0*X3*Y5`, `X__X_Y`, `X: 0 3 5`, or a letter and a
row of zeros and ones. It is gauged as it is, where a product of logical Paulis gets the lightest operator of its class
that a search finds. A sign is ignored.

With k = 1, the basis in which the result is random has no observable. `gen` warns of such a circuit, and a sweep leaves
it out.

The searches are seeded and bounded by a count of work. They prove that no distance is lost only on small codes, and
`gen` reports what it can prove. Beyond a few thousand qubits, or about a thousand for a mixed operator, they cannot
look for all light errors, and warn.
"""

from ._code import DeformedCode, deform_code
from ._deformation import Deformation
from ._plan import Plan, plan_measurement, read_plan
from ._target import Target, is_product, read_target, side_distances

__all__ = [
    "Deformation",
    "DeformedCode",
    "Plan",
    "Target",
    "deform_code",
    "is_product",
    "plan_measurement",
    "read_plan",
    "read_target",
    "side_distances",
]
