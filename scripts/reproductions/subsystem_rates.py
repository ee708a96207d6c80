"""Failure rates of the subsystem codes of Higgott and Breuckmann, PRX 11, 031039."""

import math
import tempfile

import sinter
from rates import SPECS, count
from tables import header, row

from demforge.circuits import Noise, memory_circuit, subsystem_hyperbolic_code, subsystem_toric_code
from demforge.studies import find_thresholds, sweep

# Failures of a separate implementation on the toric code's X memory, with and without gauge fixing. It matched the
# X detectors with PyMatching 2.4. The columns are the word, noise, p, L, repeats, shots and the two counts.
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


def reference_rates() -> bool:
    """Stock PyMatching gives the rate with gauge fixing, and `gauge-merged` the one without, on the same circuit."""
    header("code", "schedule", "noise", "p", "gauge fixing", "shots", "failures", "reference", "agrees")
    runs = [
        (f"L = {size}", subsystem_toric_code(size), word, repeats, noise, p, fixed, shots, expected)
        for word, noise, p, size, repeats, shots, *counts in REFERENCE
        for fixed, expected in zip((True, False), counts, strict=True)
        if expected is not None
    ]
    runs.append(
        ("[[384,66,4]]", subsystem_hyperbolic_code(order=512), "ZX", 10, "depolarizing", 0.001, True, 20_000, 3869)
    )
    runs.append(("L = 3", subsystem_toric_code(3), "ZX", 10, "depolarizing", 0.001, True, 100_000, 678))
    verdicts = []
    for name, code, word, repeats, noise, p, fixed, shots, expected in runs:
        model = Noise(noise, p=p, eta=math.inf if noise == "independent" else None)
        circuit = memory_circuit(code, noise=model, basis="X", schedule=word, repeats=repeats)
        found = count(circuit, "pymatching" if fixed else "gauge-merged", shots)
        shots, failures, expected = found.shots, found.failures, round(expected * found.shots / shots)
        error = math.sqrt(sum(each * (1 - each / shots) for each in (failures, expected)))
        verdicts.append(abs(failures - expected) <= max(0.15 * expected, 3 * error))
        cells = name, f"({word})^{repeats}", noise, p, "on" if fixed else "off", shots, failures, expected
        row(*cells, "yes" if verdicts[-1] else "NO")
    print("Counts agree within 15% or three standard errors of their difference, whichever is wider.")
    return all(verdicts)


def overhead() -> bool:
    """Sec. VI B: 338 logical qubits in one semihyperbolic code, or in 169 toric codes. It runs under sinter."""
    codes = [subsystem_hyperbolic_code(order=2688, refine=2), *map(subsystem_toric_code, (4, 6, 8))]
    noise = Noise("depolarizing", p=0.0015)
    circuits = [
        memory_circuit(code, noise=noise, basis="X", schedule="ZX", repeats=20, gauge_fixing=False) for code in codes
    ]
    tasks = [
        sinter.Task(circuit=circuit, json_metadata=index, collection_options=sinter.CollectionOptions(max_shots=shots))
        for index, (circuit, shots) in enumerate(zip(circuits, (20_000, 1_000_000, 1_000_000, 1_000_000), strict=True))
    ]
    results = sinter.collect(num_workers=2, tasks=tasks, decoders=["pymatching"], max_errors=1000)
    header("code", "copies", "qubits", "shots", "failures", "any of 338 fails", "likely range")
    for stats in sorted(results, key=lambda stats: stats.json_metadata):
        code, circuit = codes[stats.json_metadata], circuits[stats.json_metadata]
        copies = 338 // code.k
        fit = sinter.fit_binomial(num_shots=stats.shots, num_hits=stats.errors, max_likelihood_factor=10)
        best, low, high = (f"{1 - (1 - rate) ** copies:.1e}" for rate in (fit.best, fit.low, fit.high))
        name = f"[[{code.n},{code.k},{code.distance}]]"
        row(name, copies, copies * circuit.num_qubits, stats.shots, stats.errors, best, f"{low} to {high}")
    return True


def thresholds() -> bool:
    """Table V, through a sweep. The paper has 0.666% for ZX and 0.811% for Z4X4."""
    with tempfile.TemporaryDirectory() as folder:
        statistics = sweep(SPECS / "subsystem-laptop.toml", out_dir=folder).statistics.values()
    header("schedule", "threshold")
    for found in find_thresholds(statistics):
        row(found.curves.labels["schedule"], f"{found.fit.threshold:.3%} ± {found.fit.stderr:.3%}")
    return True
