"""The targets for the X-cube code, at code capacity."""

import math

import stim
from harness import Bench, run_decoder, worker_megabytes

from demforge.circuits import Noise, XCubeCode, memory_circuit

SECTORS = {"lineons": ("Z", 0.085), "fractons": ("X", 0.03)}


def against_bp_osd(bench: Bench) -> None:
    """A shot fails if any logical is wrong."""
    for sector in SECTORS:
        for size, shots in ((8, 256), (12, 256)):
            tallies = {
                name: run_decoder(name, _circuit(sector, size), 1, shots) for name in ("xcube", "xcube-bp", "bp-osd")
            }
            for name, tally in tallies.items():
                print(f"{sector}, L = {size}, {name}: {tally}", flush=True)
        bench.verdict("xcube's speed over bp-osd's", tallies["bp-osd"].seconds / tallies["xcube"].seconds, at_least=10)


def growth(bench: Bench) -> None:
    for sector in SECTORS:
        times = [
            run_decoder("xcube", _circuit(sector, size), 1, shots).microseconds
            for size, shots in ((8, 1024), (16, 256), (32, 64))
        ]
        print(f"{sector}: {', '.join(f'{time:.0f}' for time in times)} us a shot at L = 8, 16 and 32")
        bench.verdict("the power of L", math.log(times[-1] / times[0], 4), at_most=3.5)
        bench.verdict("MB at L = 32 under sinter", worker_megabytes("xcube", _circuit(sector, 32), 64), at_most=4000)


def _circuit(sector: str, size: int) -> stim.Circuit:
    basis, p = SECTORS[sector]
    return memory_circuit(XCubeCode(size), noise=Noise("code_capacity", p=p), basis=basis)
