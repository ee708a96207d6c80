"""The XY code of Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501."""

import itertools
import math
import warnings

import pymatching
import stim
from rates import Count, count, count_tasks, crossing, grouped, on_all_cores, spec_tasks
from tables import header, row

from demforge.circuits import Noise, TailoredCode, memory_circuit
from demforge.dem_tools import compile_model

OURS = ("tailored", "tailored-correlated", "tailored-bp")


def failure_rates() -> bool:
    """Phenomenological noise with q = p and d rounds, tracking all logical operators."""
    limits = [(11, 0.05, "tailored", 0.055), (11, 0.05, "tailored-correlated", 0.03), (13, 0.02, "tailored", 0.001)]
    counts = on_all_cores(_count, [("planar", "open", d, 100, p, name, 10_000) for d, p, name, _ in limits])
    header("code", "eta", "p", "decoder", "failures / shots", "at most")
    verdicts = []
    for (size, p, name, limit), found in zip(limits, counts, strict=True):
        row(f"planar {size}", 100, p, name, found, f"{limit:.1%}")
        verdicts.append(found.failures <= limit * found.shots)
    for eta, p, limit in ((math.inf, 0.06, "0.3%"), (100, 0.05, "")):
        failures = _stock_failures(_circuit("planar", "open", 11, eta, p), 10_000)
        row("planar 11", eta, p, "PyMatching on the compiled model", f"{failures:,} / 10,000", limit)
        verdicts.append(not limit or failures <= 30)
    for size, shots in ((8, 5000), (12, 2000)):
        names = ("belief-matching", "tailored-bp", "tailored", "tailored-correlated")
        counts = on_all_cores(_count, [("toric", "periodic", size, 100, 0.05, name, shots) for name in names])
        for name, found in zip(names, counts, strict=True):
            row(f"toric {size}, periodic time", 100, 0.05, name, found, "belief-matching's" * (name == "tailored-bp"))
        verdicts.append(counts[1].failures < counts[0].failures)
    return all(verdicts)


def crossings() -> bool:
    """Figs. 2 and 3, on smaller codes. The paper has 4.96% on the plane at eta = 100, and 6.32% on the torus at inf."""
    header("decoder", "code", "eta", "failures / shots, by size and then p", "crossing")
    best = 0.0
    for (name, boundary, eta), tasks in grouped(spec_tasks("tailored"), "boundary", "eta").items():
        counts = count_tasks(tasks)
        points = [(t.metadata["d"], t.metadata["p"], c.shots, c.failures) for t, c in zip(tasks, counts, strict=True)]
        threshold, text = crossing(points)
        row(name, boundary, eta, ", ".join(map(str, counts)), text)
        best = max(best, threshold if eta == 100 else 0)
    return best > 0.053


def circuit_level() -> bool:
    """The planar code under the `biased` model at eta = 100, with transversal ends. The paper has no such figure."""
    names = (*OURS, "pymatching", "pymatching-correlated", "belief-matching")
    header("d", "basis", "p", "shots", *names)
    for (size, shots), basis, p in itertools.product(((5, 10_000), (9, 1500)), "XZ", (0.008,)):
        circuit = memory_circuit(TailoredCode(size), noise=Noise("biased", p=p, eta=100), basis=basis)
        counts = on_all_cores(count, [(circuit, name, shots) for name in reversed(names)])[::-1]
        row(size, basis, p, shots, *(f"{found.failures:,} ({found.milliseconds:.2g} ms)" for found in counts))
    return True


def _circuit(boundary: str, time: str, size: int, eta: float, p: float) -> stim.Circuit:
    noise = Noise("phenomenological", p=p, eta=eta)
    return memory_circuit(TailoredCode(size, boundary=boundary), noise=noise, basis="both", time=time)


def _count(boundary: str, time: str, size: int, eta: float, p: float, decoder: str, shots: int) -> Count:
    return count(_circuit(boundary, time, size, eta, p), decoder, shots)


def _stock_failures(circuit: stim.Circuit, shots: int) -> int:
    with warnings.catch_warnings(action="ignore"):  # At finite bias, the warning quotes this count.
        compiled = compile_model(circuit)
    sampler = compiled.circuit.compile_detector_sampler(seed=1)
    events, flips = sampler.sample(shots, separate_observables=True)
    predictions = pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(events)
    return int((predictions != flips).any(axis=1).sum())
