"""The X-cube code of Brown and Williamson, PRResearch 2, 013303. They score one logical operator, as "mean" does."""

from figures import Figure, about

SECTORS = {"Z": "Lineons", "X": "Fractons"}
_SMALL = 0.05
"""The paper has no error bars, and its codes are two to five times as wide."""


def papers_own(rows):
    """Figs. 7, 9 and 10."""
    for name, basis, value in (
        ("xcube-paper", "Z", 9.4),
        ("xcube-paper", "X", 3.7),
        ("xcube-iterated-paper", "X", 4.3),
    ):
        found = rows.threshold(count="mean", decoder=name, basis=basis)
        yield Figure(f"{SECTORS[basis]}, `{name}`", about(value, within=_SMALL, unit="%"), found)


def crossings(rows):
    for name, basis in (("xcube", "Z"), ("xcube-bp", "Z"), ("xcube", "X"), ("xcube-bp", "X"), ("xcube-iterated", "X")):
        found = rows.threshold(count="mean", decoder=name, basis=basis, noise="code_capacity")
        yield Figure(f"{SECTORS[basis]}, `{name}`", None, found)
    for basis, sector in SECTORS.items():
        found = rows.threshold(count="mean", basis=basis, noise="phenomenological")
        yield Figure(f"{sector} with q = p, `xcube`", None, found)


def failure_rates(rows):
    for name, basis, p in (("xcube", "Z", 8.5), ("xcube-bp", "Z", 12), ("xcube", "X", 3), ("xcube-iterated", "X", 3.6)):
        for size in (8, 16):
            found = rows.rate(count="mean", decoder=name, basis=basis, d=size)
            yield Figure(f"{SECTORS[basis]}, L = {size}, p = {p}%, `{name}`", None, found)


SECTIONS = {"xcube-paper": papers_own, "xcube-crossings": crossings, "xcube-rates": failure_rates}
