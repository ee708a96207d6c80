"""The compiled walk through the sets of mechanisms of one size."""

import numpy as np

from ...core.kernels.jit import kernel
from ...core.sparse import Indices, Words


@kernel
def sum_symptoms(symptoms: Words, first: Indices, count: int) -> Words:
    """The XOR of the rows of each of `count` sets, from `first` on in colexicographic order."""
    members, size = first.copy(), len(first)
    sums = np.zeros((count, symptoms.shape[1]), np.uint64)
    for index in range(count):
        for member in members:
            for word in range(symptoms.shape[1]):
                sums[index, word] ^= symptoms[member, word]
        place = 0
        while place < size - 1 and members[place] + 1 == members[place + 1]:
            members[place] = place
            place += 1
        members[place] += 1
    return sums
