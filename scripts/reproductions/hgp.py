"""Small-set-flip and PAL (Stambler, Krishna and Beverland, 2023). The paper counts a halt as a failure."""

import math

import numpy as np
import scipy.sparse
from figures import Figure, Measured, about, at_most
from runs import ratio
from scipy.sparse.csgraph import maximum_bipartite_matching

from demforge.circuits import HypergraphProductCode, Noise, memory_circuit
from demforge.decoders import predict

# Table 1: by p and bits, the shares of halts that 1, 2 and more lines cover.
TABLE_1 = {
    0.01: {24: (0.955, 0.016, 0.027), 32: (0.96, 0.022, 0.021), 48: (0.97, 0.02, 0.01)},
    0.02: {24: (0.81, 0.05, 0.13), 32: (0.79, 0.09, 0.12), 48: (0.79, 0.12, 0.09)},
    0.03: {24: (0.57, 0.10, 0.32), 32: (0.50, 0.15, 0.34), 48: (0.44, 0.21, 0.35)},
}
SEEDS = (1, 2, 3, 77, 4, 5)


def improvement(rows):
    """Sec. 3.3. The paper's graph is not public, so its rate is held against our mean and spread over graphs."""
    for name, claim in (
        ("ssf", about(5, within=0.1, text="about 5%")),
        ("ssf-pal-paper", about(0.04, within=0.125, text="about 0.04%")),
    ):
        rates = [rows.rate(count="halts", decoder=name, seed=seed).value for seed in SEEDS]
        settings = f"{len(SEEDS)} graphs, from {min(rates):.2g}% to {max(rates):.2g}%"
        found = Measured(np.mean(rates), np.std(rates, ddof=1) / len(SEEDS) ** 0.5, settings, "%")
        yield Figure(f"3,600 qubits, p = 1%, `{name}`", claim, found)
    yield Figure("3,600 qubits, p = 1%, `ssf-pal`", None, rows.rate(count="halts", decoder="ssf-pal"))
    for seed in SEEDS:
        found = rows.rate(count="halts", decoder="ssf-pal", seed=seed)
        yield Figure(f"3,600 qubits, seed {seed}, `ssf-pal`", at_most(0.04, "0.04% or better"), found)


def halts(_):
    """Table 1. It needs what each halt leaves, which a sweep does not keep."""
    for p, sizes in TABLE_1.items():
        for bits, shares in sizes.items():
            lines = np.minimum(_covering_lines(bits, p), 3)
            for count, name in ((1, "one line"), (3, "three lines or more")):
                share = float(np.mean(lines == count)) if len(lines) else math.nan
                error = math.sqrt((share * (1 - share) + 1 / (len(lines) + 1)) / (len(lines) + 1))
                found = Measured(share, error, f"{len(lines):,} halts")
                yield Figure(f"Halts on {name}, {bits} bits, p = {p:.0%}", about(shares[count - 1], within=0.05), found)


def curves(rows):
    """Figs. 4 and 5, at the ends of their range of small sizes."""
    for degrees, p, sizes in (("3x4", 0.02, (900, 3600)), ("5x6", 0.02, (976, 3904))):
        for n in sizes:
            for name in ("ssf", "ssf-pal-paper", "ssf-pal"):
                found = rows.rate(count="halts", decoder=name, n=n, p=p)
                yield Figure(f"Degrees {degrees}, {n:,} qubits, p = {p:.0%}, `{name}`", None, found)
    alone, both = (rows.rate(count="halts", decoder=name, n=3600, p=0.04) for name in ("bp-ssf", "bp-ssf-pal"))
    name = "Failures after BP, with PAL over without, 3,600 qubits, p = 4%"
    yield Figure(name, about(1, within=0.1, text="next to 1"), ratio(both, alone))
    yield Figure("3,600 qubits, p = 4%, `bp-ssf`", None, alone)


def circuit_level(rows):
    for n in (225, 625):
        yield Figure(f"{n} qubits, four rounds of gates at p = 0.2%, `relay-osd`", None, rows.rate(n=n))


def _covering_lines(bits: int, p: float) -> list[int]:
    """For each halt in 10,000 shots, the fewest lines that cover what is left."""
    circuit = memory_circuit(HypergraphProductCode(bits=bits, seed=1), noise=Noise("code_capacity", p=p), basis="X")
    decoding = predict(circuit, circuit.compile_detector_sampler(seed=1).sample(10_000, bit_packed=True), decoder="ssf")
    places = np.array(list(circuit.get_detector_coordinates().values()), dtype=int)
    lines = []
    for left in decoding.unexplained[~decoding.cleared]:
        rows, columns = places[np.flatnonzero(np.unpackbits(left, bitorder="little")), :2].T
        # By König's theorem, the fewest covering lines are as many as the most events with no line in common.
        graph = scipy.sparse.csr_matrix((np.ones(len(rows)), (rows, columns)))
        lines.append(int((maximum_bipartite_matching(graph) >= 0).sum()))
    return lines


SECTIONS = {"ssf-pal": improvement, "ssf-halts": halts, "ssf-curves": curves, "hgp-circuits": circuit_level}
