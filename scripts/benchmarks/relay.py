"""Our relay decoders against the relay-bp package, which decodes the memory's basis alone, and against Stim."""

import numpy as np
import stim
from bicycle import gross
from harness import BATCH, Bench, Tally, batches, run_decoder, timed

from demforge.decoders import RelayCorrelated
from demforge.dem_tools import ErrorModel, compile_model


def headline(bench: Bench) -> None:
    """IBM's gross circuit at p = 0.003."""
    circuit = gross(bench)
    first, best = relay_bp_tally(circuit, 1024, solutions=1), relay_bp_tally(circuit, 1024, solutions=5)
    print(f"relay-bp, first solution: {first}\nrelay-bp, best of five: {best}")
    for name, speed, rate in (("symatch-relay", 50, 4e-4), ("relay-correlated", 10, 1e-4)):
        ours = _report(name, circuit, 200, best)
        bench.verdict("times as fast as the best of five", best.microseconds / ours.microseconds, at_least=speed)
        bench.verdict("failure rate", ours.failures / ours.shots, at_most=rate)
        if name == "symatch-relay":
            bench.verdict("times as fast as the first solution", first.microseconds / ours.microseconds, at_least=20)
    _report("relay-osd", circuit, 200, best)


def elsewhere(bench: Bench) -> None:
    """The defaults were not tuned on these. There is no target."""
    for pattern, count, theirs in (
        ("c=bb144,from=ibm*p=0.001.stim", 200, 512),
        ("c=bb144,from=google*", 20, 256),
        ("c=bb288,from=google*", 4, 64),
    ):
        if path := bench.published(pattern):
            circuit = stim.Circuit.from_file(path)
            best = relay_bp_tally(circuit, theirs, solutions=5)
            print(f"{path.stem}\nrelay-bp, best of five: {best}")
            for name in ("symatch-relay", "relay-osd", "relay-correlated"):
                _report(name, circuit, count, best)


def against_sampling(bench: Bench) -> None:
    """IBM's gross circuit at p = 0.001. Each batch is sampled and then decoded, as under sinter."""
    if not (path := bench.published("c=bb144,from=ibm*p=0.001.stim")):
        return
    circuit = stim.Circuit.from_file(path)
    sampler = circuit.compile_detector_sampler(seed=2026)
    decoder = RelayCorrelated().compile_decoder_for_dem(dem=ErrorModel.from_stim(circuit))
    # Some kernels run only on rare shots, and loading them is not to be timed.
    for shots, _ in batches(circuit, 20):
        decoder.decode(shots)
    ours, sampling = Tally(), 0.0
    for _ in range(500):
        seconds, (shots, flips) = timed(sampler.sample, BATCH, separate_observables=True, bit_packed=True)
        sampling += seconds
        seconds, decoding = timed(decoder.decode, shots)
        ours.seconds += seconds
        ours.shots += BATCH
        ours.failures += int((decoding.predictions != flips).any(axis=1).sum())
    print(f"Stim: {1e6 * sampling / ours.shots:.1f} us a shot\nrelay-correlated: {ours}")
    bench.verdict("times Stim's sampling time", ours.seconds / sampling, at_most=2)
    bench.verdict("failures", ours.failures, at_most=0)


def _report(name: str, circuit: stim.Circuit, count: int, peer: Tally) -> Tally:
    ours = run_decoder(name, circuit, count)
    print(
        f"{name}: {ours}, {peer.microseconds / ours.microseconds:.0f} times as fast; {ours.left} left by BP; "
        f"99.9% take at most {np.quantile(ours.iterations, 0.999):.0f} iterations",
        flush=True,
    )
    return ours


def relay_bp_tally(circuit: stim.Circuit, count: int, *, solutions: int, all_detectors: bool = False) -> Tally:
    import relay_bp

    compiled = compile_model(circuit, target="hypergraph")
    model = ErrorModel.from_stim(circuit).merged()[0] if all_detectors else compiled.model
    peer = relay_bp.RelayDecoderF32(
        model.check_matrix.tocsr(),
        error_priors=model.priors.copy(),
        gamma0=0.125,
        pre_iter=80,
        num_sets=300,
        set_max_iter=60,
        gamma_dist_interval=(-0.24, 0.66),
        stop_nconv=solutions,
    )
    ((shots, flips),) = batches(circuit, 1, count)
    mapped = shots if all_detectors else compiled.map_shots(shots, bit_packed=True)
    seconds, errors = timed(
        peer.decode_batch, np.unpackbits(mapped, axis=1, count=model.num_detectors, bitorder="little")
    )
    predictions = np.packbits(errors.astype(np.uint8) @ model.observable_matrix.T & 1, axis=1, bitorder="little")
    return Tally(shots=count, failures=int((predictions != flips).any(axis=1).sum()), seconds=seconds)
