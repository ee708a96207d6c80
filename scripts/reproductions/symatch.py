"""Matching on symmetries (Sahay, Williamson and Brown, "A matching decoder for bivariate bicycle codes")."""

import itertools
import math

import numpy as np
from cylinders import cylinder_logicals, cylinder_mistakes
from figures import Figure, Measured, about, at_least, at_most
from low_weights import hard_errors
from runs import ratio

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.decoders import BpOsd, MinSumSettings, predict, sinter_decoders
from demforge.dem_tools import ErrorModel
from demforge.studies import exhaust

TABLE_I = ["tc", "cc", "gross", "two-gross", "gt98", "gt240", "d36", "d180", "lc162", "lc224"]
DIRECTIONS = {"vertical": range(6), "horizontal": range(6, 12)}

# Table II: the failures of the vertical and the horizontal logicals, at weights 2 and 3, and at weight 5.
LIGHT = {
    "symatch": [(81, 296), (19691, 51771)],
    "symatch-simplex": [(10, 0), (2062, 1121)],
    "symatch-lr": [(0, 126), (13029, 38438)],
    "symatch-lr-simplex": [(0, 0), (1061, 822)],
}
HEAVY = {
    "symatch-bp-paper": (622, 1129),
    "symatch-bp-simplex-paper": (472, 1078),
    "symatch-bp-lr-paper": (151, 512),
    "symatch-bp-lr-simplex-paper": (79, 462),
    "bp-osd-paper": (1071, 1068),
    "BP-OSD of order 10": (450, 501),
}
_TIES = 0.25
"""How far a count may move with the choice of cuts, and of one matching among equally light ones."""


def table_ii(_):
    """Weights 2 to 4, and Fig. 10."""
    code, model = _gross()
    for name, counts in LIGHT.items():
        for weight, paper in enumerate(counts, start=2):
            found = exhaust(model, decoder=name, weight=weight, observable_sets=DIRECTIONS.values(), processes=1)
            yield from _by_direction(name, weight, paper, found.failures_by_set)
    for weight, paper in enumerate(LIGHT["symatch"], start=2):
        errors = _as_rows(np.array(list(itertools.combinations(range(code.n), weight))), code.n)
        yield from _by_direction("the cylinder trick", weight, paper, _in_directions(cylinder_mistakes(code, errors)))
    for iterations in (10, 1000):
        found = [hard_errors(code, model, weight, MinSumSettings(iterations=iterations)) for weight in (2, 3, 4)]
        left = Measured(sum(count for _, count in found), 0, " + ".join(f"{count:,}" for _, count in found))
        yield Figure(
            f"Errors of weight 2 to 4 that {iterations:,} iterations leave",
            about(0) if iterations > 500 else None,
            left,
        )
    wrong = Measured(sum(len(errors) for errors, _ in found), 0, "all errors")
    yield Figure("Errors of weight 2 to 4 that the paper's BP leaves or gets wrong", about(0), wrong)


def weight_five(_):
    """The six rows with BP, which can fail only where BP does."""
    code, model = _gross()
    hard, left = hard_errors(code, model, 5, MinSumSettings())
    yield Figure("Errors of weight 5 that the paper's BP leaves", None, Measured(left, 0, "all errors"))
    errors = _as_rows(hard, code.n)
    events, flips = ((each @ errors.T).T % 2 == 1 for each in (model.check_matrix, model.observable_matrix))
    for name, paper in HEAVY.items():
        decoder = name if name.endswith("-paper") else BpOsd(iterations=1000, scaling=0, osd_order=10)
        predictions = predict(model, events, decoder=decoder).predictions
        wrong = np.unpackbits(predictions, axis=1, count=code.k, bitorder="little") != flips
        yield from _by_direction(name, 5, paper, _in_directions(wrong))


def our_bp(_):
    """At weight 5. `symatch-bp` fails often enough for a sample."""
    (code, model), generator, failures, left = _gross(), np.random.default_rng(1), 0, 0
    decoder, share = sinter_decoders()["symatch-bp"].compile_decoder_for_dem(dem=model), 10**7 / math.comb(code.n, 5)
    checks, flips = (
        np.packbits(each.toarray().T, axis=1, bitorder="little")
        for each in (model.check_matrix, model.observable_matrix)
    )
    for _ in range(10):
        sets = np.sort(generator.integers(code.n, size=(1_200_000, 5)))
        sets = sets[np.diff(sets).all(axis=1)][: 10**6]
        decoding = decoder.decode(np.bitwise_xor.reduce(checks[sets], axis=1))
        failures += int((decoding.predictions != np.bitwise_xor.reduce(flips[sets], axis=1)).any(axis=1).sum())
        left += int(decoding.left_by_bp.sum())
    found = Measured(failures / share, math.sqrt(failures) / share, f"from {failures} in 10 million; BP left {left}")
    yield Figure("Weight 5, any logical, `symatch-bp`", None, found)
    count = exhaust(memory_circuit(code, noise=Noise("code_capacity", p=0.0208)), decoder="symatch-relay", weight=5)
    found = Measured(count.failures, 0, f"all errors; BP left {count.left_by_bp:,}")
    yield Figure("Weight 5, any logical, `symatch-relay`", None, found)


def curves(rows):
    """Fig. 1 at p = 6%, and Fig. 11. The text gives their order and not their values."""
    names = ("symatch", "symatch-simplex", "symatch-bp-paper", "symatch-bp-simplex-paper", "bp-osd-paper")
    for code in TABLE_I:
        labels = _code(code).labels | {"n": _code(code).n, "p": 0.06}
        for name in (*names, "symatch-bp", "symatch-relay"):
            yield Figure(f"{code}, p = 6%, `{name}`", None, rows.rate(decoder=name, **labels))

    def on_gross(first, second):
        return ratio(*(rows.rate(decoder=name, c="bb144", p=0.04) for name in (first, second)))

    for first, second, claim in (
        ("symatch-simplex", "symatch-correlated", at_least(1, "above 1")),
        ("symatch-correlated", "symatch-bp-simplex-paper", at_least(1, "above 1")),
        ("symatch-bp-simplex-paper", "bp-osd-paper", about(1, within=0.5, text="about 1")),
    ):
        yield Figure(f"Gross, p = 4%: `{first}` over `{second}`", claim, on_gross(first, second))


def small_tori(_):
    """Our cuts against the cylinder trick on a doubled lattice (Sec. III B 3), on the same errors at p = 2%."""
    for name in TABLE_I:
        code = _code(name)
        errors = (np.random.default_rng(1).random((20_000, code.n)) < 0.02).astype(np.uint8)
        model = ErrorModel(
            check_matrix=code.z_check_matrix, observable_matrix=code.z_logicals, priors=np.full(code.n, 0.02)
        )
        events, flips = (
            np.packbits(errors @ each.T & 1, axis=1, bitorder="little")
            for each in (code.z_check_matrix, code.z_logicals)
        )
        ours = int((predict(model, events, decoder="symatch").predictions != flips).any(axis=1).sum())
        theirs = int(cylinder_mistakes(code, errors).any(axis=1).sum())
        found = Measured(ours, math.sqrt(ours), "of 20,000")
        yield Figure(f"{name}, p = 2%, `symatch`", at_most(theirs, f"cylinders: {theirs:,}"), found)


def _by_direction(name, weight, paper, counts):
    for direction, theirs, ours in zip(DIRECTIONS, paper, counts, strict=True):
        found = Measured(int(ours), 0, f"of {math.comb(144, weight):,}")
        shown = name if " " in name else f"`{name}`"
        yield Figure(f"Weight {weight}, {direction}, {shown}", about(theirs, within=_TIES), found)


def _in_directions(wrong):
    return [wrong[:, each].any(axis=1).sum() for each in DIRECTIONS.values()]


def _as_rows(sets, n):
    errors = np.zeros((len(sets), n), np.uint8)
    np.put_along_axis(errors, sets, 1, axis=1)
    return errors


def _code(name):
    return bb_code(name, size=6 if name in ("tc", "cc") else None)


def _gross():
    """With the paper's prior, and the logicals of its two cylinder tricks as the observables."""
    code = bb_code("gross")
    places = [(*check.coordinates, 0, 3) for check in code.layout.checks if check.operator.pauli == "Z"]
    return code, ErrorModel(
        check_matrix=code.z_check_matrix,
        observable_matrix=cylinder_logicals(code),
        priors=np.full(code.n, 3 / 144),
        coordinates=tuple(places),
    )


SECTIONS = {
    "symatch-table": table_ii,
    "symatch-weight-5": weight_five,
    "symatch-our-bp": our_bp,
    "symatch-curves": curves,
    "small-tori": small_tori,
}
