"""The X-cube code of Brown and Williamson, PRResearch 2, 013303. They score one logical operator."""

import itertools

from rates import Count, count, crossing, on_all_cores
from tables import header, row

from demforge.circuits import Noise, XCubeCode, memory_circuit

BASES = {"lineons": "Z", "fractons": "X"}


def failure_rates() -> bool:
    """At code capacity, the rate of one logical must fall from L = 8 to 16, and be below 40%."""
    points = [
        ("lineons", "xcube", 0.085, 1000),
        ("lineons", "xcube-bp", 0.12, 300),
        ("fractons", "xcube", 0.03, 1000),
        ("fractons", "xcube-iterated", 0.036, 200),
    ]
    counts = on_all_cores(_count, [(*point, size, "code_capacity") for point in points for size in (8, 16)])
    header("sector", "decoder", "p", "one logical, L = 8", "L = 16", "any logical, L = 8", "L = 16")
    verdicts = []
    for (*point, _), small, large in zip(points, counts[::2], counts[1::2], strict=True):
        row(*point, *(f"{each.mean:.2%} ± {each.mean_error:.2%}" for each in (small, large)), small, large)
        verdicts.append(large.mean < small.mean < 0.4)
    return all(verdicts)


def crossings() -> bool:
    """Figs. 7, 9 and 10, whose crossings are 9.4%, 3.7% and 4.3%."""
    return _curves(
        "code_capacity",
        ("lineons", "xcube", (16, 24, 32), (0.115, 0.12, 0.125, 0.13), 120),
        ("lineons", "xcube-bp", (8, 12, 16), (0.138, 0.145, 0.152, 0.159), 120),
        ("fractons", "xcube", (16, 24, 32), (0.038, 0.041, 0.044, 0.047), 120),
        ("fractons", "xcube-bp", (8, 12, 16), (0.048, 0.052, 0.056, 0.06), 120),
        ("fractons", "xcube-iterated", (8, 12, 16), (0.051, 0.055, 0.059, 0.063), 50),
    )


def phenomenological() -> bool:
    """q = p and L rounds. The paper has no such figure."""
    return _curves(
        "phenomenological",
        ("lineons", "xcube", (6, 8, 10), (0.03, 0.036, 0.042, 0.048), 200),
        ("fractons", "xcube", (6, 8, 10), (0.017, 0.02, 0.023, 0.026), 200),
    )


def _curves(noise: str, *families: tuple[str, str, tuple[int, ...], tuple[float, ...], int]) -> bool:
    header("sector", "decoder", "p", "L", "one logical", "any logical", "shots a point", "crossing for one logical")
    for sector, name, sizes, rates, shots in families:
        grid = list(itertools.product(sizes, rates))
        counts = on_all_cores(_count, [(sector, name, p, shots, size, noise) for size, p in grid])
        # The observables of a shot fail together, so a point is worth this many independent trials.
        worth = [each.mean * (1 - each.mean) / each.mean_error**2 if each.mean else shots for each in counts]
        _, text = crossing([(*at, n, n * each.mean) for at, n, each in zip(grid, worth, counts, strict=True)])
        for index, size in enumerate(sizes):
            own = counts[index * len(rates) :][: len(rates)]
            one, some = (
                ", ".join(cells) for cells in zip(*((f"{c.mean:.1%}", str(c.failures)) for c in own), strict=True)
            )
            row(sector, name, rates, size, one, some, shots, text if size == sizes[-1] else "")
    return True


def _count(sector: str, decoder: str, p: float, shots: int, size: int, noise: str) -> Count:
    return count(memory_circuit(XCubeCode(size), noise=Noise(noise, p=p), basis=BASES[sector]), decoder, shots)
