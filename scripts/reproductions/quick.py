"""A few rates of each paper's decoders, which take seconds."""

from figures import Figure, about
from subsystem import reference_claim


def _symatch(rows):
    for name in ("symatch", "symatch-simplex", "symatch-bp-paper", "symatch-bp"):
        yield Figure(f"gross, p = 5%, `{name}`", None, rows.rate(decoder=name))


def _subsystem(rows):
    for fixing, errors in (("on", 1467), ("off", 2892)):
        name = f"L = 8, (Z2X2)^4, p = 0.6%, gauge fixing {fixing}"
        yield Figure(name, reference_claim(errors, 50_000), rows.rate(gauge_fixing=fixing))


def _tailored(rows):
    name = "planar 7, periodic time, p = 5%, `{}`"
    yield Figure(
        name.format("tailored-paper"), about(12.3, 1.9, text="qecsim: 37 / 300"), rows.rate(decoder="tailored-paper")
    )
    yield Figure(name.format("tailored"), None, rows.rate(decoder="tailored"))


def _xcube(rows):
    for sector, basis in (("lineons", "Z"), ("fractons", "X")):
        for name in ("xcube", "xcube-paper"):
            yield Figure(f"L = 6, {sector}, `{name}`", None, rows.rate(count="mean", decoder=name, basis=basis))


def _hgp(rows):
    for name in ("ssf", "ssf-pal-paper", "ssf-pal"):
        yield Figure(f"900 qubits, p = 2%, `{name}`", None, rows.rate(count="halts", decoder=name))


SECTIONS = {"symatch": _symatch, "subsystem": _subsystem, "tailored": _tailored, "xcube": _xcube, "hgp": _hgp}
