"""What the codes on a closed tiling read from its two permutations."""

from collections.abc import Sequence


def label_darts(
    rho: Sequence[int], sigma: Sequence[int], *, modulus: int, steps: tuple[int, int] = (1, 1)
) -> list[int] | None:
    """Labels that rise by one step along rho and by the other along sigma (Appendices C, D and H), if there are any."""
    labels = {0: 0}
    queue = [0]
    for dart in queue:
        for other, step in zip((rho[dart], sigma[dart]), steps, strict=True):
            following = (labels[dart] + step) % modulus
            if other not in labels:
                queue.append(other)
            if labels.setdefault(other, following) != following:
                return None
    return [labels[dart] for dart in range(len(rho))]


def orbits(permutation: Sequence[int]) -> list[int]:
    """The number of each element's cycle."""
    numbers = [-1] * len(permutation)
    count = 0
    for element in range(len(permutation)):
        if numbers[element] < 0:
            while numbers[element] < 0:
                numbers[element], element = count, permutation[element]
            count += 1
    return numbers
