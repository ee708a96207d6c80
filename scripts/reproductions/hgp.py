"""Small-set-flip and PAL (Stambler, Krishna and Beverland, 2023). The paper counts a halt as a failure."""

import itertools
from typing import NamedTuple

import numpy as np
import scipy.sparse
from rates import count, count_tasks, grouped, on_all_cores, spec_tasks
from scipy.sparse.csgraph import maximum_bipartite_matching
from tables import header, row

from demforge.circuits import HypergraphProductCode, Noise, memory_circuit
from demforge.decoders import predict

# Table 1: by p and bits, the shares of halts that 1, 2 and more lines cover. It has 99.9% of all failures as halts.
TABLE_1 = {
    0.01: {24: (0.955, 0.016, 0.027), 32: (0.96, 0.022, 0.021), 48: (0.97, 0.02, 0.01)},
    0.02: {24: (0.81, 0.05, 0.13), 32: (0.79, 0.09, 0.12), 48: (0.79, 0.12, 0.09)},
    0.03: {24: (0.57, 0.10, 0.32), 32: (0.50, 0.15, 0.34), 48: (0.44, 0.21, 0.35)},
}


class Outcome(NamedTuple):
    qubits: int
    failures: int
    """Halts and wrong observables."""
    wrong: int
    lines: list[int]
    """For each halt, the fewest lines that cover what is left."""


def improvement() -> bool:
    """Sec. 3.3, which has about 5e-2 and 4e-4 for 3,600 qubits at p = 1%."""
    header("seed", "shots", "ssf: halted or wrong", "wrong", "ssf-pal: halted or wrong", "wrong")
    verdicts = []
    for seed in (1, 2, 3):
        alone, both = on_all_cores(_run, [(name, 48, (3, 4), 0.01, 100_000, seed) for name in ("ssf", "ssf-pal")])
        row(seed, 100_000, alone.failures, alone.wrong, both.failures, both.wrong)
        verdicts.append(10 * both.failures <= alone.failures and 10 * both.wrong <= alone.wrong)
    return all(verdicts)


def halts() -> bool:
    """Table 1."""
    grid = [(p, bits) for p, sizes in TABLE_1.items() for bits in sizes]
    header("p", "qubits", "shots", "failures", "of them halts", "1, 2 and more lines", "paper")
    for (p, bits), found in zip(
        grid, on_all_cores(_run, [("ssf", b, (3, 4), p, 10_000) for p, b in grid]), strict=True
    ):
        shares = np.bincount(np.minimum(found.lines, 3), minlength=4)[1:] / len(found.lines)
        texts = (", ".join(f"{share:.2f}" for share in each) for each in (shares, TABLE_1[p][bits]))
        row(f"{p:.0%}", found.qubits, 10_000, found.failures, f"{len(found.lines) / found.failures:.3f}", *texts)
    return True


def curves() -> bool:
    """Fig. 4, for both degrees, and Fig. 5."""
    header("decoder", "degrees", "qubits", "p: halted or wrong (wrong / shots)")
    for labels, tasks in grouped(spec_tasks("hgp"), "degrees", "n").items():
        found = zip(tasks, count_tasks(tasks), strict=True)
        row(*labels, ", ".join(f"{task.metadata['p']}: {each.halted_or_wrong:,} ({each})" for task, each in found))
    return True


def circuit_level() -> bool:
    """Z memories under `uniform` noise for four rounds, which the small-set-flip decoders refuse."""
    header("code", "p", "relay-osd: failures / shots", "ms a shot")
    for bits, p in itertools.product((12, 20), (0.001, 0.002)):
        code = HypergraphProductCode(bits=bits, seed=1)
        found = count(memory_circuit(code, noise=Noise("uniform", p=p), rounds=4), "relay-osd", 5000)
        row(f"[[{code.n},{code.k},{code.distance}]]", p, found, f"{found.milliseconds:.2g}")
    return True


def _run(decoder: str, bits: int, degrees: tuple[int, int], p: float, shots: int, seed: int = 1) -> Outcome:
    code = HypergraphProductCode(bits=bits, degrees=degrees, seed=seed)
    circuit = memory_circuit(code, noise=Noise("code_capacity", p=p), basis="X")
    events, flips = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True, bit_packed=True)
    decoding = predict(circuit, events, decoder=decoder)
    wrong = (decoding.predictions != flips).any(axis=1)
    places = np.array(list(circuit.get_detector_coordinates().values()), dtype=int)
    lines = []
    for left in decoding.unexplained[~decoding.cleared]:
        rows, columns = places[np.flatnonzero(np.unpackbits(left, bitorder="little")), :2].T
        # By König's theorem, the fewest covering lines are as many as the most events with no line in common.
        graph = scipy.sparse.csr_matrix((np.ones(len(rows)), (rows, columns)))
        lines.append(int((maximum_bipartite_matching(graph) >= 0).sum()))
    return Outcome(code.n, int((wrong | ~decoding.cleared).sum()), int(wrong.sum()), lines)
