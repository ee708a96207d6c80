"""The targets for the XY code: against the paper's own decoder, and at the paper's largest size."""

import logging
from unittest import mock

import pymatching
from harness import Bench, run_decoder, timed, worker_megabytes

from demforge.circuits import Noise, TailoredCode, memory_circuit


def against_qecsim(bench: Bench) -> None:
    """Planar, d = 7, eta = 100, p = q = 0.05, and periodic time as in qecsim. Each samples its own shots."""
    from qecsim import app, graphtools
    from qecsim.models.generic import BiasedDepolarizingErrorModel
    from qecsim.models.rotatedplanar import RotatedPlanarCode, RotatedPlanarSMWPMDecoder

    def peer(shots: int) -> dict:
        parts = RotatedPlanarCode(7, 7), 7, BiasedDepolarizingErrorModel(100, "Y"), RotatedPlanarSMWPMDecoder()
        return app.run_ftp(*parts, 0.05, 0.05, max_runs=shots, random_seed=2026)

    logging.getLogger("qecsim").setLevel(logging.ERROR)
    noise = Noise("phenomenological", p=0.05, eta=100)
    ours = run_decoder("tailored", memory_circuit(TailoredCode(7), noise=noise, basis="both", time="periodic"), 10)
    print(f"tailored: {ours}")
    seconds, stock = timed(peer, 8)
    print(f"qecsim as installed: {stock['n_fail']} failures in 8 shots, {seconds / 8:.2f} s a shot")
    bench.verdict("times as fast", 1e6 * seconds / 8 / ours.microseconds, at_least=1000)
    # As installed it matches with NetworkX, too slowly to count failures. Any exact matcher gives the same weight.
    with mock.patch.object(graphtools, "mwpm", _perfect_matching):
        seconds, quick = timed(peer, 300)
    print(f"qecsim, matching with PyMatching: {quick['n_fail']} failures in 300 shots, {seconds / 300:.2f} s a shot")
    bench.verdict("failure rate over qecsim's", ours.failures / ours.shots / quick["logical_failure_rate"], at_most=1)


def largest_torus(bench: Bench) -> None:
    noise = Noise("phenomenological", p=0.06, eta=float("inf"))
    circuit = memory_circuit(TailoredCode(40, boundary="toric"), noise=noise, basis="both", time="periodic")
    peak = worker_megabytes("tailored", circuit, 100)
    bench.verdict("MB to decode the 40 by 40 torus for 40 rounds under sinter", peak, at_most=2000)


def _perfect_matching(graph: dict) -> set:
    """qecsim's `mwpm`. A large constant on each edge makes the lightest set of paths a perfect matching."""
    nodes = list(dict.fromkeys(node for pair in graph for node in pair))
    if not nodes:
        return set()
    index, matcher = {node: place for place, node in enumerate(nodes)}, pymatching.Matching()
    offset = 20 * max(graph.values()) + 1
    for (first, second), weight in graph.items():
        matcher.add_edge(index[first], index[second], weight=weight + offset, merge_strategy="smallest-weight")
    pairs = matcher.decode_to_edges_array([1] * len(nodes))
    assert 2 * len(pairs) == len(nodes)
    return {(nodes[first], nodes[second]) for first, second in pairs}
