"""`relay-ensemble` against Tesseract's long beam, whose times are measured here and whose rates are its authors'."""

import numpy as np
import stim
from harness import BATCH, Bench, Tally, batches, run_decoder, timed, worker_megabytes

from demforge import Noise, RotatedSurfaceCode, bb_code, memory_circuit
from demforge.decoders import RelayEnsemble

_GROSS = "c=bb144,from=ibm*p=0.003*"


def against_tesseract(bench: Bench) -> None:
    """The rates are from `benchmarking/sparsify_errors` of quantumlib/tesseract-decoder."""
    _compare(bench, "c=bb72,from=google*", rate=6.30e-3, failures=200, peer_shots=32, speed=1000)
    _compare(bench, "c=surface,*d=7*", rate=1.55e-3, failures=200, peer_shots=256, speed=30)
    _compare(bench, "c=color,*d=7*", rate=3.56e-4, failures=200, peer_shots=64, speed=None)
    _compare(bench, "c=color,*d=9*", rate=2.85e-3, failures=200, peer_shots=24, speed=300)


def on_bb90(bench: Bench) -> None:
    _compare(bench, "c=bb90*", rate=2.45e-4, failures=50, peer_shots=6, speed=1000)


def on_gross(bench: Bench) -> None:
    if path := bench.published(_GROSS):
        circuit = stim.Circuit.from_file(path)
        bench.verdict("MB in a sinter worker", worker_megabytes("relay-ensemble", circuit, 300), at_most=1000)
        print("IBM gross, p = 0.003:", run_decoder("relay-ensemble", circuit, 100))


def by_members(bench: Bench) -> None:
    """Circuits that the settings were not chosen on: X memories, other rates and other families."""
    for name, code, noise, count in (
        ("bb72, X, uniform 0.003", bb_code("bb72"), Noise("uniform", p=0.003), 6),
        ("surface 5, X, si1000 0.004", RotatedSurfaceCode(5), Noise("si1000", p=0.004), 10),
    ):
        circuit = memory_circuit(code, noise=noise, basis="X")
        print(f"{name}, relay-correlated: {run_decoder('relay-correlated', circuit, count)}")
        for members in (4, 16, 64):
            print(f"  {members} members: {_decode(circuit, members=members, most_batches=count)[0]}", flush=True)


def confidence(bench: Bench) -> None:
    for name, code, count in (("bb72", bb_code("bb72"), 24), ("surface 5", RotatedSurfaceCode(5), 80)):
        tally, is_wrong, gaps = _decode(memory_circuit(code, noise=Noise("si1000", p=0.002)), most_batches=count)
        kept = is_wrong[np.argsort(gaps, kind="stable")[len(gaps) // 20 :]]
        print(f"{name}, si1000 at 0.002: {tally}; {kept.sum()} without the least confident 5%")
        bench.verdict("  times fewer failures a shot", is_wrong.mean() / max(kept.mean(), 1 / len(kept)), at_least=5)


def _compare(bench: Bench, pattern: str, *, rate: float, failures: int, peer_shots: int, speed: int | None) -> None:
    from tesseract_decoder import make_tesseract_sinter_decoders_dict

    if not (path := bench.published(pattern)):
        return
    circuit = stim.Circuit.from_file(path)
    peer = make_tesseract_sinter_decoders_dict()["tesseract-long-beam"].compile_decoder_for_dem(
        dem=circuit.detector_error_model()
    )
    shots = batches(circuit, 1)[0][0][:peer_shots]
    theirs = timed(peer.decode_shots_bit_packed, bit_packed_detection_event_data=shots)[0] / peer_shots
    tally = _decode(circuit, enough_failures=failures, most_batches=int(3 * failures / rate / BATCH))[0]
    print(f"{path.stem}: {tally}; Tesseract {theirs:.3g} s a shot on {peer_shots}")
    print(f"  relay-correlated: {run_decoder('relay-correlated', circuit, tally.shots // BATCH)}")
    bench.verdict("  times Tesseract's failures", tally.failures / tally.shots / rate, at_most=1.15)
    bench.verdict("  times its speed", 1e6 * theirs / tally.microseconds, at_least=speed or 1)


def _decode(circuit: stim.Circuit, *, most_batches: int, members: int = 64, enough_failures: float = np.inf):
    decoder = RelayEnsemble(members=members).compile_decoder_for_dem(dem=circuit)
    data, tally, wrong, gaps = batches(circuit, most_batches), Tally(), [], []
    decoder.decode(data[0][0][:4])
    for shots, flips in data:
        seconds, decoding = timed(decoder.decode, shots)
        wrong.append((decoding.predictions != flips).any(axis=1))
        gaps.append(decoding.gaps)
        tally.shots, tally.seconds = tally.shots + len(shots), tally.seconds + seconds
        tally.failures += int(wrong[-1].sum())
        if tally.failures >= enough_failures:
            break
    return tally, np.concatenate(wrong), np.concatenate(gaps)
