"""The search for the fewest columns that add up to zero and carry a label: the distance of a code or of a circuit.

Importing this loads numba. docs/distance.md describes the method.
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
