"""The subsystem codes of Higgott and Breuckmann, PRX 11, 031039."""

import itertools
import math

import subsystem_codes
from figures import Claim, Figure, Measured, about
from runs import ratio

# Thresholds in percent, with their errors: with gauge fixing, and without.
TABLE_V = {
    "ZX": [(0.666, 0.001)],
    "Z2X2": [(0.757, 0.001), (0.6587, 0.0009)],
    "Z3X3": [(0.810, 0.002), (0.676, 0.001)],
    "Z4X4": [(0.811, 0.002), (0.669, 0.002)],
    "Z5X5": [(0.792, 0.002), (0.652, 0.002)],
    "Z10X10": [(0.522, 0.002), (0.493, 0.001)],
}
TABLE_VI_Z = {
    "ZX": [(0.515, 0.001)],
    "Z2X2": [(0.5863, 0.0009)],
    "Z3X3": [(0.628, 0.001)],
    "Z4X4": [(0.631, 0.002)],
    "Z5X5": [(0.619, 0.002)],
    "ZX2": [(0.749, 0.001), (0.625, 0.003)],
    "ZX3": [(0.931, 0.001), (0.7234, 0.0009)],
    "ZX5": [(1.160, 0.002), (0.816, 0.002)],
    "ZX10": [(1.430, 0.003), (0.902, 0.002)],
    "Z2X10": [(1.197, 0.003), (0.821, 0.002)],
    "X": [(2.2231, 0.0001), (1.029, 0.002)],
}
TABLE_VI_X = {
    "ZX2": [(0.3928, 0.0008)],
    "ZX3": [(0.3236, 0.0009)],
    "ZX5": [(0.2449, 0.0005)],
    "ZX10": [(0.1595, 0.0004)],
    "Z2X10": [(0.2394, 0.0005), (0.2259, 0.0005)],
}
_SMALL = 0.05
"""For codes of a third of the paper's size, whose rounds grow with their size."""

# Failures on the toric code's X memory, with and without gauge fixing, from a prototype that shares no code with
# demforge and is not published. The columns are the word, noise, p, L, repeats, shots and the two counts.
REFERENCE = [
    ("ZX", "depolarizing", 0.005, 8, 8, 50_000, 903, 994),
    ("ZX", "depolarizing", 0.005, 12, 12, 20_000, 189, 191),
    ("Z2X2", "depolarizing", 0.006, 8, 4, 50_000, 1467, 2892),
    ("Z2X2", "depolarizing", 0.006, 12, 6, 20_000, 314, 1048),
    ("Z4X4", "depolarizing", 0.006, 8, 2, 50_000, 3331, 4981),
    ("Z4X4", "depolarizing", 0.006, 12, 3, 20_000, 794, 1903),
    ("ZX3", "independent", 0.007, 8, 4, 50_000, 1423, 6857),
    ("ZX3", "independent", 0.007, 12, 6, 20_000, 230, 3109),
    ("X", "independent", 0.018, 8, 8, 50_000, 176, 34567),
    ("X", "independent", 0.018, 12, 12, 20_000, 17, 14961),
    ("IX", "independent", 0.010, 8, 8, 50_000, 271, 35728),
    ("IX", "independent", 0.010, 12, 12, 20_000, 22, 15012),
    ("X", "independent", 0.008, 8, 8, 20_000, None, 1015),
    ("X", "independent", 0.008, 12, 12, 10_000, None, 449),
]


def reference_claim(errors: int, shots: int) -> Claim:
    rate = errors / shots
    return about(100 * rate, 100 * math.sqrt(rate * (1 - rate) / shots), text=f"prototype: {errors:,} / {shots:,}")


def reference_rates(rows):
    for word, _, p, size, repeats, shots, *counts in REFERENCE:
        for fixing, errors in zip(("on", "off"), counts, strict=True):
            if errors is not None:
                found = rows.rate(schedule=word, p=p, d=size, gauge_fixing=fixing)
                name = f"L = {size}, ({word})^{repeats}, p = {p}, gauge fixing {fixing}"
                yield Figure(name, reference_claim(errors, shots), found)


def thresholds(rows):
    return _table(rows, TABLE_V, "Depolarizing")


def biased(rows):
    """Table VI, and Fig. 15 by Eqs. 7 to 9."""
    yield from _table(rows, TABLE_VI_Z, "Z errors", basis="X", serial=None)
    yield from _table(rows, TABLE_VI_X, "X errors", basis="Z")
    yield Figure("Z errors, X, `--serial`", about(1.25, within=_SMALL, unit="%"), rows.threshold(serial="on"))

    def total(word, eta):
        z, x = (rows.threshold(schedule=word, basis=basis, gauge_fixing="on") for basis in "XZ")
        limits = ((z, 1 / eta), (z if word == "ZX" else x, eta))
        value, each = min((each.value * (1 + (1 - each.value / 100) * factor), each) for each, factor in limits)
        return Measured(value, value * each.error / each.value, word, "%")

    best = max(total(word, 9) for word in TABLE_VI_X)
    yield Figure("Gain in threshold at η = 9", about(2.8, within=0.02), ratio(best, total("ZX", 9)))


def full_size(rows):
    """The paper's protocol, with 92 rounds of X at every size."""
    for p, claim in ((0.0061, Claim("below 1", 0, 1)), (0.00665, about(1, text="1, as 0.666% is the threshold"))):
        found = ratio(*(rows.rate(schedule="ZX", d=size, p=p) for size in (46, 26)))
        yield Figure(f"Failures of L = 46 over L = 26, ZX, depolarizing at {100 * p:.3g}%", claim, found)
    # Without gauge fixing these curves meet where guessing fails too, at 75%, and no fit finds a crossing.
    for word, sizes, rates in (
        ("X", (18, 34), (0.0078, 0.0086, 0.0094)),
        ("X", (26,), (0.01029,)),
        ("ZX10", (18, 26), (0.0078, 0.00902)),
    ):
        for p, size in itertools.product(rates, sizes):
            name = f"Failures of {word}, no gauge fixing, L = {size}, p = {100 * p:.4g}%"
            yield Figure(name, None, rows.rate(schedule=word, d=size, p=p))


def lattices(rows):
    """Sec. V B and Fig. 30. Under ZX a stabilizer sees two layers of errors and two results, so an edge has 2p(1-p)."""
    found = rows.threshold(schedule="ZX", noise="phenomenological")
    edges = found._replace(value=2 * found.value * (1 - found.value / 100), error=2 * found.error)
    yield Figure("Phenomenological, triangular lattice", about(2.004, 0.002, within=_SMALL, unit="%"), edges)
    for name, word, noise, value in (
        ("Phenomenological, hexagonal lattice", "X", "phenomenological", 4.1),
        ("Code capacity, triangular lattice", "ZX", "code_capacity", 6.5),
        ("Code capacity, hexagonal lattice", "X", "code_capacity", 15.6),
    ):
        yield Figure(name, about(value, within=_SMALL, unit="%"), rows.threshold(schedule=word, noise=noise))


def rotated(rows):
    """Sec. VI A."""
    for noise, claim in (("depolarizing", (0.97, 0)), ("independent", (0.741, 0.002))):
        found = rows.threshold(noise=noise)
        yield Figure(f"Rotated surface code, {noise}", about(*claim, within=_SMALL, unit="%"), found)


def overhead(rows):
    """Figs. 16, 18, 19 and 32. The paper reads "similar" off a logarithmic plot, which we take as a factor of 2."""
    similar, large = Claim("about 1", 0.5, 2), {p: rows.rate(n=8064, p=p) for p in (0.0015, 0.002)}
    for name, claim, found, ours in (
        (
            "169 toric L = 4 over [[8064,338,10]], 0.15%",
            Claim("about 1,000", 300, 3000),
            rows.rate(n=48, copies=169),
            large[0.0015],
        ),
        ("169 toric L = 9 over it, 0.2% (5.1 times the qubits)", similar, rows.rate(n=243, copies=169), large[0.002]),
        ("338 rotated d = 11 over it, 0.15% (4.3 times)", similar, rows.rate(n=121, copies=338), large[0.0015]),
        ("33 toric L = 3 over [[384,66,4]], 0.1% (2.3 times)", similar, rows.rate(n=27, copies=33), rows.rate(n=384)),
    ):
        yield Figure(f"Failures of {name}", claim, ratio(found, ours))
    plain = rows.rate(d=26, schedule="ZX")
    yield Figure("L = 26, Z errors at 0.5%, (ZX)^36", None, plain)
    yield Figure("L = 26, Z errors at 0.5%, serial (ZX3)^12", None, rows.rate(serial="on", gauge_fixing="on"))
    found = ratio(rows.rate(serial="on", gauge_fixing="off"), plain)
    yield Figure("Failures of the latter without gauge fixing, over (ZX)^36", Claim("slightly above 1", 1, 2), found)


def hyperbolic(rows):
    """Sec. IV C, and Figs. 17 and 20. Near a threshold the largest code always fails, so these are bounds."""
    for name, limit, wanted in (
        ("hyperbolic, depolarizing at 0.18%", "0.31%", {"refine": 1, "p": 0.0018}),
        ("semihyperbolic, depolarizing at 0.36%", "0.42% or more", {"refine": 2, "p": 0.0036}),
        ("semihyperbolic, X, Z errors at 2.1%", "2.4% or more", {"refine": 2, "p": 0.021}),
    ):
        found = ratio(*(rows.rate(k=k, copies=1 / k, **wanted) for k in (338, 38)))
        yield Figure(f"Failures a qubit of k = 338 over 38, {name}", Claim(f"below 1, up to {limit}", 0, 1), found)


def surgery(rows):
    """Sec. VII B, which has no numbers."""
    for noise in ("phenomenological", "depolarizing"):
        for size in (3, 5):
            found = ratio(*(rows.rate(noise=noise, d=size, gauge_fixing=fixing) for fixing in ("on", "off")))
            yield Figure(f"Surgery, d = {size}, {noise}: failures with halves over whole squares", None, found)


def _table(rows, table, title, **wanted):
    for word, claims in table.items():
        for fixing, claim in zip(("on", "off"), claims, strict=False):
            found = rows.threshold(schedule=word, gauge_fixing=fixing, **wanted)
            name = f"{title}, {word}" + ", no gauge fixing" * (fixing == "off")
            has_equal_rounds = "X10" in word and wanted.get("basis") != "Z"
            name += ", 40 rounds" * has_equal_rounds
            yield Figure(name, about(*claim, within=0 if has_equal_rounds else _SMALL, unit="%"), found)


SECTIONS = {
    "subsystem-rates": reference_rates,
    "subsystem-thresholds": thresholds,
    "subsystem-biased": biased,
    "subsystem-full-size": full_size,
    "subsystem-lattices": lattices,
    "subsystem-rotated": rotated,
    "subsystem-overhead": overhead,
    "subsystem-hyperbolic": hyperbolic,
    "subsystem-surgery": surgery,
    "hyperbolic-catalogue": subsystem_codes.catalogue,
    "alternating-rows": subsystem_codes.alternating_rows,
    "local-matching": subsystem_codes.local_matching,
}
