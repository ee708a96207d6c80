"""`estimate` against exact sums and long direct runs."""

import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pymatching
import sinter
import stim
from harness import Bench, timed

from demforge import ColourCode, Noise, RotatedSurfaceCode, bb_code, estimate, memory_circuit, predict
from demforge.decoders import sinter_decoders

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests"))
from exact_rates import chain, chain_rate, repetition_circuit, syndrome_rate

_SECONDS = 120


def against_exact_sums(bench: Bench) -> None:
    for name, priors in (("equal", [0.031] * 25), ("unequal", 10 ** np.random.default_rng(1).uniform(-2.5, -0.7, 27))):
        _compare(bench, f"a chain of {len(priors)}, {name} priors", chain(priors), "pymatching", chain_rate(priors))
    dem = repetition_circuit(7, 2, 7e-5).detector_error_model(decompose_errors=True)
    _compare(bench, "a repetition circuit of distance 7", dem, "pymatching", _matching_rate(dem))
    dem = memory_circuit(ColourCode(7), noise=Noise("code_capacity", p=1e-4)).detector_error_model()
    truth = syndrome_rate(dem, lambda shots: predict(dem, shots, decoder="relay-osd").predictions)
    _compare(bench, "a colour code of distance 7", dem, "relay-osd", truth)


def against_direct_runs(bench: Bench) -> None:
    decoders = sinter.BUILT_IN_DECODERS | sinter_decoders()
    for code, name, p, low in (
        (RotatedSurfaceCode(9), "pymatching", 0.001, 0.0002),
        (bb_code("bb72"), "relay-osd", 3.5e-4, 1.5e-5),
    ):
        circuit = memory_circuit(code, noise=Noise("uniform", p=p))
        decoder = decoders[name].compile_decoder_for_dem(
            dem=circuit.detector_error_model(decompose_errors=name == "pymatching")
        )
        seconds, (failures, shots) = timed(_sample, circuit, decoder, failures=100)
        print(f"{name}, p = {p}: {failures} failures in {shots:,} plain shots, {seconds:.0f} s")
        _compare(bench, "  estimated", circuit, name, failures / shots, error=2 / failures**0.5)
        circuit = memory_circuit(code, noise=Noise("uniform", p=low))
        ours, found = timed(estimate, circuit, decoder=name, seconds=_SECONDS, precision=0.2)
        print(f"{name}, p = {low}: {found} in {ours:.0f} s")
        decoder = decoders[name].compile_decoder_for_dem(
            dem=circuit.detector_error_model(decompose_errors=name == "pymatching")
        )
        seconds, (_, shots) = timed(_sample, circuit, decoder, shots=2**20)
        needed = (2 * 1.96 / np.log(found.high / found.low)) ** 2 / found.rate
        bench.verdict(
            "  times less than plain shots would take for that width", needed * seconds / shots / ours, at_least=1000
        )


def coverage(bench: Bench) -> None:
    for distance, p, decodes in ((5, 1e-3, 30_000), (7, 7e-5, 100_000)):
        dem = repetition_circuit(distance, 2, p).detector_error_model(decompose_errors=True)
        truth, found = (
            _matching_rate(dem),
            [estimate(dem, decoder="pymatching", decodes=decodes, seed=seed) for seed in range(100)],
        )
        methods, widths = Counter(each.method for each in found), [each.high / each.low for each in found if each.rate]
        print(f"distance {distance}, {truth:.3g}: {methods}, median width {np.median(widths):.2f}")
        held = sum(each.rate is not None and each.low <= truth <= each.high for each in found)
        bench.verdict("  of 100 intervals, those that hold the exact rate", held, at_least=90)


def on_gross(bench: Bench) -> None:
    """The published rates a cycle are fits too, for another circuit and decoder (arXiv:2506.03094)."""
    for basis, count in (("X", 1524), ("Z", 912)):
        circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=1e-4), basis=basis)
        listed = estimate(circuit, decoder="relay-osd", seconds=15).lightest_logicals
        bench.verdict(
            f"bb72, {basis} memory: {listed} lightest logical errors, less {count}", abs(listed - count), at_most=0
        )
    for p, published in ((1e-3, 1.6e-9), (1e-4, 1.4e-15)):
        circuit = memory_circuit(bb_code("gross"), noise=Noise("uniform", p=p), rounds=12)
        found = estimate(circuit, decoder="relay-correlated", seconds=3 * _SECONDS)
        print(f"gross, 12 rounds, p = {p}: {found}; published {published} a cycle")
        print(f"  bounds {found.at_least:.2g} to {found.at_most:.2g}, lightest failure {len(found.lightest_failure)}")
        print(
            f"  {found.distance}, {found.lightest_logicals}, {found.methods}, {found.checks}, {found.notes}", flush=True
        )


def _matching_rate(dem: stim.DetectorErrorModel) -> float:
    return syndrome_rate(dem, pymatching.Matching.from_detector_error_model(dem).decode_batch)


def _sample(circuit: stim.Circuit, decoder, *, failures: float = np.inf, shots: float = np.inf) -> tuple[int, int]:
    sampler, wrong, done = circuit.compile_detector_sampler(seed=2026), 0, 0
    while wrong < failures and done < shots:
        events, flips = sampler.sample(2**14, separate_observables=True, bit_packed=True)
        wrong += int(
            (decoder.decode_shots_bit_packed(bit_packed_detection_event_data=events) != flips).any(axis=1).sum()
        )
        done += len(events)
    return wrong, done


def _compare(bench: Bench, name: str, source, decoder: str, truth: float, *, error: float = 0) -> None:
    """`error` is the truth's own relative half-width."""
    seconds, found = timed(estimate, source, decoder=decoder, seconds=_SECONDS)
    print(
        f"{name}: {found} in {seconds:.0f} s, against {truth:.3g}",
        *(f"by {each.method} {each}" for each in found.methods),
        sep="; ",
    )
    bench.verdict("  relative error", abs(found.rate / truth - 1), at_most=0.3)
    bench.verdict("  ratio of the interval's ends", found.high / found.low, at_most=4)
    outside = max(found.low / (truth * (1 + error)), truth * (1 - error) / found.high)
    bench.verdict("  factor by which the truth lies outside", max(outside, 1), at_most=1 + 1e-9)
