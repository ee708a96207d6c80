"""The X-cube code of Brown and Williamson, PRResearch 2, 013303. They score one logical operator."""

from rates import Count, count, count_tasks, crossing, grouped, on_all_cores, spec_tasks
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
    """Figs. 7, 9 and 10, which cross at 9.4%, 3.7% and 4.3%, and curves with q = p, which the paper lacks."""
    header("decoder", "basis", "noise", "L", "p: one logical (any logical)", "crossing for one logical")
    for labels, tasks in grouped(spec_tasks("xcube"), "basis", "noise").items():
        points, cells = [], {}
        for task, each in zip(tasks, count_tasks(tasks), strict=True):
            # The observables of a shot fail together, so a point is worth this many independent trials.
            worth = each.mean * (1 - each.mean) / each.mean_error**2 if each.mean_error else each.shots
            points.append((task.metadata["d"], task.metadata["p"], worth, worth * each.mean))
            cells.setdefault(task.metadata["d"], []).append(f"{task.metadata['p']}: {each.mean:.1%} ({each})")
        for size, own in cells.items():
            row(*labels, size, ", ".join(own), crossing(points)[1] if size == max(cells) else "")
    return True


def _count(sector: str, decoder: str, p: float, shots: int, size: int, noise: str) -> Count:
    return count(memory_circuit(XCubeCode(size), noise=Noise(noise, p=p), basis=BASES[sector]), decoder, shots)
