"""Soft measurements against hard ones, on the same analogue readings."""

import math

import numpy as np
from harness import BATCH, Bench, timed

from demforge.circuits import Noise, RotatedSurfaceCode, bb_code, memory_circuit
from demforge.studies import AnalogueCircuit, GaussianReadout, ReadingDecoder

_DECODER = "relay-correlated"


def against_hard(bench: Bench) -> None:
    """Z memories of d rounds. Gates, idle steps and resets fail at p, and results only through their readings."""
    for name, code, p, error_rate, batches in (
        ("surface, d = 5", RotatedSurfaceCode(5), 0.003, 0.003, 20),
        ("surface, d = 5", RotatedSurfaceCode(5), 0.002, 0.02, 20),
        ("bb72", bb_code("bb72"), 0.002, 0.02, 8),
    ):
        circuit = memory_circuit(code, noise=Noise("custom", p=p, p_measure=0))
        analogue, random = (
            AnalogueCircuit(circuit, readout=GaussianReadout(error_rate=error_rate)),
            np.random.default_rng(2026),
        )
        readings, failed = [analogue.sample(BATCH, seed=random) for _ in range(batches)], {}
        for mode in ("hard", "soft"):
            decoder = ReadingDecoder(analogue, decoder=_DECODER, soft=mode == "soft")
            decoder.decode(readings[0][:16])
            seconds, outcomes = zip(*(timed(decoder.decode, each) for each in readings), strict=True)
            failed[mode] = own = np.concatenate([each.failed for each in outcomes])
            print(
                f"{name}, p = {p}, readout error {error_rate}, {mode}: {own.sum()} failures in {len(own)} shots, "
                f"{1e6 * sum(seconds) / len(own):.0f} us a shot"
            )
        gained, lost = (failed["hard"] & ~failed["soft"]).sum(), (failed["soft"] & ~failed["hard"]).sum()
        print(f"only hard fails {gained} shots, and only soft {lost}")
        if error_rate > p:  # Where readout is a small part of the noise, these shots are too few for a verdict.
            bench.verdict("soft's lead in standard errors", (gained - lost) / math.sqrt(gained + lost or 1), at_least=3)
