"""Matching on symmetries (Sahay, Williamson and Brown, "A matching decoder for bivariate bicycle codes")."""

import time

import numpy as np
from cylinders import cylinder_failures
from rates import count_tasks, grouped, on_all_cores, spec_tasks
from tables import header, row

from demforge.circuits import BivariateBicycleCode, Noise, bb_code, memory_circuit
from demforge.decoders import BpOsd, predict
from demforge.dem_tools import ErrorModel
from demforge.studies import exhaust

TABLE_I = ["tc", "cc", "gross", "two-gross", "gt98", "gt240", "d36", "d180", "lc162", "lc224"]

# The paper's failures of its vertical and horizontal logicals, from weight 2 up. It omits heavier ones.
TABLE_II = {
    "symatch": [(81, 296), (19691, 51771)],
    "symatch-simplex": [(10, 0), (2062, 1121)],
    "symatch-lr": [(0, 126), (13029, 38438)],
    "symatch-lr-simplex": [(0, 0), (1061, 822)],
    **{f"symatch-bp{more}": [(0, 0)] * 3 for more in ("", "-simplex", "-lr", "-lr-simplex")},
}


def table_ii() -> bool:
    """We count an error once if any logical fails, which lies between the paper's larger count and its sum."""
    circuit = memory_circuit(bb_code("gross"), noise=Noise("code_capacity", p=0.0208))
    header("decoder", "weight", "errors", "failures", "the paper's two directions", "seconds")
    rows = [(name, name, counts) for name, counts in TABLE_II.items()]
    rows += [
        (f"BP-OSD, order {order}", BpOsd(iterations=1000, scaling=0, osd_order=order), [(0, 0)] * 2)
        for order in (0, 10)
    ]
    verdicts = []
    for name, decoder, counts in rows:
        for weight, paper in enumerate(counts, start=2):
            start = time.monotonic()
            found, seconds = exhaust(circuit, decoder=decoder, weight=weight), time.monotonic() - start
            row(name, weight, found.errors, found.failures, "{:,} and {:,}".format(*paper), f"{seconds:.0f}")
            verdicts.append("-bp" not in name or (found.failures == 0 and seconds < 600))
    return all(verdicts)


def weight_five() -> bool:
    """The paper's best decoder fails on 79 and 462 of these."""
    circuit = memory_circuit(bb_code("gross"), noise=Noise("code_capacity", p=0.0208))
    found = exhaust(circuit, decoder="symatch-relay", weight=5)
    print(f"symatch-relay fails on {found.failures} of the {found.errors:,} errors of weight 5")
    return found.failures == 0


def curves() -> bool:
    """Fig. 1, at code capacity."""
    header("decoder", "code", "p: failures / shots")
    tasks = sorted(spec_tasks("symatch"), key=lambda task: task.metadata["c"])
    counts = dict(zip(tasks, count_tasks(tasks), strict=True))
    for labels, own in grouped(tasks, "c").items():
        row(*labels, ", ".join(f"{task.metadata['p']}: {counts[task]}" for task in own))
    return True


def small_tori() -> bool:
    """Our cuts against the cylinder trick on a doubled lattice (Sec. III B 3), on the same errors at p = 2%."""
    header("code", "shots", "symatch", "cylinders, doubled as needed")
    verdicts = []
    for name, (ours, theirs) in zip(
        TABLE_I, on_all_cores(_both_ways, [(name, 20_000) for name in TABLE_I]), strict=True
    ):
        row(name, 20_000, ours, theirs)
        verdicts.append(ours <= theirs + 2 * (ours + theirs) ** 0.5)
    return all(verdicts)


def _code(name: str) -> BivariateBicycleCode:
    return bb_code(name, size=6 if name in ("tc", "cc") else None)


def _both_ways(name: str, shots: int) -> tuple[int, int]:
    code = _code(name)
    checks, logicals = code.z_check_matrix, code.z_logicals
    errors = (np.random.default_rng(1).random((shots, code.n)) < 0.02).astype(np.uint8)
    model = ErrorModel(check_matrix=checks, observable_matrix=logicals, priors=np.full(code.n, 0.02))
    events, flips = (np.packbits(errors @ each.T & 1, axis=1, bitorder="little") for each in (checks, logicals))
    ours = (predict(model, events, decoder="symatch").predictions != flips).any(axis=1).sum()
    return int(ours), cylinder_failures(code, errors)
