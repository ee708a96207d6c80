"""The search for the fewest columns that add up to zero and carry a label: the distance of a code or of a circuit.

Importing this loads numba. These are its steps:

- Bases: Keeps the detectors of each basis that holds observables. Why it is sound: Leaving out detectors keeps every
  logical error. A witness counts only once it is checked in the whole model.
- Graphs: If no error fires more than two detectors, finds the shortest cycle. Why it is sound: It is exact.
- Witnesses: Walks at random over information sets, in windows of one to three rounds. Why it is sound: Each is checked.
- Exact search: Grows connected clusters of errors, one weight at a time. Bloom filters of the sums of up to four errors
  end hopeless branches. Why it is sound: A filter never stops a branch wrongly.
- Rounds: Adds up each check's detectors over time, lists the light logical errors of that small problem, and tries to
  place each in time. Rounds come from the faulty measurements, with coordinates as a second guess. Why it is sound: Any
  grouping of detectors keeps every logical error.
- Symmetry: Finds permutations by colour refinement, and starts from one error of each orbit. Why it is sound: Each is
  verified against the detectors and the observables.
"""

from ._automorphisms import find_automorphisms, orbits
from ._bounds import Bounds, narrow
from ._clusters import lift_solutions
from ._effort import Effort, Spent
from ._problem import Problem
from ._rows import lightened
from ._sample import Sample, can_sample, sample_lightest

__all__ = [
    "Bounds",
    "Effort",
    "Problem",
    "Sample",
    "Spent",
    "can_sample",
    "find_automorphisms",
    "lift_solutions",
    "lightened",
    "narrow",
    "orbits",
    "sample_lightest",
]
