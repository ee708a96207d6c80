"""Erasure and bare check matrices, under the relay decoders."""

import ldpc
import numpy as np
import stim
from harness import Bench, batches, run_decoder, timed

from demforge import Noise, bb_code, memory_circuit, predict
from demforge.decoders import MatrixDecoder
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.bases import find_sectors


def erasure(bench: Bench) -> None:
    code = bb_code("bb72")
    plain = memory_circuit(code, noise=Noise("uniform", p=0.003))
    erased = memory_circuit(code, noise=Noise("uniform", p=0.0005, p_erase=0.006))
    hidden = stim.Circuit("\n".join(line for line in str(erased).splitlines() if "DETECTOR[herald]" not in line))
    for name in ("relay-osd", "relay-correlated"):
        usual, seen, blind = (run_decoder(name, *each) for each in ((plain, 20), (erased, 100), (hidden, 2)))
        print(f"{name}: uniform 0.003: {usual}; with heralds: {seen}; with them hidden: {blind}")
        bench.verdict("  times a plain shot's time", seen.microseconds / usual.microseconds, at_most=3)
        gain = blind.failures / blind.shots / (max(seen.failures, 1) / seen.shots)
        bench.verdict("  times fewer failures than with the heralds hidden", gain, at_least=20)
    if (path := bench.circuits.parents[1] / "cases" / "heralds_dropped.stim").exists():
        _against_correlated_matching(bench, stim.Circuit.from_file(path))


def _against_correlated_matching(bench: Bench, circuit: stim.Circuit) -> None:
    ((shots, flips),) = batches(circuit, 1, 20_000)
    counts = {
        name: int((predict(circuit, shots, decoder=name).predictions != flips).any(axis=1).sum())
        for name in ("pymatching-correlated", "relay-osd", "relay-correlated")
    }
    print(f"heralds_dropped, failures in {len(shots)} shots: {counts}")
    theirs = counts.pop("pymatching-correlated")
    bench.verdict("  failures beyond correlated matching's", max(counts.values()) - theirs, at_most=0)


def matrices(bench: Bench) -> None:
    """The gross code's own checks, and those of one basis of its circuit."""
    code = bb_code("gross")
    for p in (0.02, 0.05):
        _against_ldpc(bench, f"gross Hz, p = {p}", code.hz, code.z_logicals, np.full(code.n, p), shots=40_960)
    (sector,) = find_sectors(ErrorModel.from_stim(memory_circuit(code, noise=Noise("uniform", p=0.003))))
    model = sector.model
    _against_ldpc(
        bench, "gross circuit, p = 0.003", model.check_matrix, model.observable_matrix, model.priors, shots=1024
    )


def _against_ldpc(bench: Bench, name: str, checks, logicals, priors, *, shots: int) -> None:
    errors = (np.random.default_rng(2026).random((shots, len(priors))) < priors).astype(np.uint8)
    syndromes = np.ascontiguousarray((checks @ errors.T).T % 2)
    ours = MatrixDecoder(checks, error_channel=priors)
    ours.decode_batch(syndromes[:64])
    options = {"error_channel": list(priors), "bp_method": "ms", "ms_scaling_factor": 0.0, "osd_method": "osd_cs"}
    peer = ldpc.BpOsdDecoder(checks, max_iter=min(len(priors), 1000), osd_order=7, **options)
    runs = {
        "in batches": lambda: np.vstack([ours.decode_batch(syndromes[at : at + 1024]) for at in range(0, shots, 1024)]),
        "one by one": lambda: np.array([ours.decode(each) for each in syndromes[:1024]]),
        "ldpc": lambda: np.array([peer.decode(each) for each in syndromes]),
    }
    times, failures, invalid = {}, {}, 0
    for how, run in runs.items():
        seconds, corrections = timed(run)
        left = (corrections ^ errors[: len(corrections)]).T
        times[how], failures[how] = seconds / len(corrections), int((logicals @ left % 2).any(axis=0).sum())
        invalid += int((checks @ left % 2).any(axis=0).sum())
        print(f"{name}, {how}: {failures[how]} failures in {len(corrections)} shots, {1e6 * times[how]:.3g} us a shot")
    bench.verdict("  corrections with another syndrome", invalid, at_most=0)
    bench.verdict("  times ldpc's speed", times["ldpc"] / times["in batches"], at_least=50)
    bench.verdict("  failures beyond ldpc's", failures["in batches"] - failures["ldpc"], at_most=0)
