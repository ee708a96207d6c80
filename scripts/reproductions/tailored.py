"""The XY code of Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501.

At infinite bias or with perfect measurements, nearly every shot on the torus gets some observable wrong at the
threshold. Those fits are of the mean observable, whose curves cross more clearly.
"""

import math

from figures import Figure, about, at_least, at_most
from runs import ratio

OURS = ("tailored", "tailored-correlated", "tailored-bp")
HASHING_BOUNDS = {0.5: 18.9, 10: 27.8}


def crossings(rows):
    """Fig. 3, and Fig. 2 at infinite bias."""
    for name in ("tailored-paper", *OURS):
        claim = about(4.96, 0.01, unit="%") if name == "tailored-paper" else None
        yield Figure(f"Planar, η = 100, `{name}`", claim, rows.threshold(decoder=name, boundary="planar"))
    for name in ("tailored-paper", "tailored"):
        claim = about(6.32, 0.03, unit="%") if name == "tailored-paper" else None
        yield Figure(f"Torus, η = inf, `{name}`", claim, rows.threshold(count="mean", decoder=name, boundary="toric"))


def biases(rows):
    """Figs. 2 and 4, whose other points the text does not give."""
    claims = {5: at_least(3.3, "3.3% or more"), 100: about(5, within=0.1, text="about 5%")}
    for eta in (0.5, 5, 100):
        found = rows.threshold(noise="phenomenological", eta=eta)
        yield Figure(f"Torus, η = {eta}, `tailored-paper`", claims.get(eta), found)
    for eta, bound in HASHING_BOUNDS.items():
        claim, found = at_most(bound, f"below {bound}%"), rows.threshold(count="mean", noise="code_capacity", eta=eta)
        yield Figure(f"Torus, perfect measurements, η = {eta}", claim, found)
    small, large = (rows.rate(noise="code_capacity", eta=100, p=0.178, d=size) for size in (24, 32))
    yield Figure(
        "Torus, perfect measurements, η = 100, p = 17.8%: failures of d = 32 over 24", None, ratio(large, small)
    )
    small, large = (rows.rate(eta=math.inf, d=size) for size in (9, 21))
    name = "Planar, perfect measurements, η = inf, p = 40%: failures of d = 21 over 9"
    yield Figure(name, at_most(1, "below 1, up to nearly 50%"), ratio(large, small))


def failure_rates(rows):
    for name in OURS[:2]:
        yield Figure(f"Planar 11, p = 5%, `{name}`", None, rows.rate(decoder=name, d=11))
    for name in ("tailored", "tailored-bp", "belief-matching"):
        yield Figure(f"Torus 8, p = 5%, `{name}`", None, rows.rate(decoder=name, d=8))


def circuit_level(rows):
    for name in (*OURS, "pymatching", "pymatching-correlated", "belief-matching"):
        yield Figure(f"Planar 5, biased gates at p = 0.8%, `{name}`", None, rows.rate(decoder=name))


SECTIONS = {
    "tailored-crossings": crossings,
    "tailored-biases": biases,
    "tailored-rates": failure_rates,
    "tailored-circuits": circuit_level,
}
