"""Runs the benchmarks, and exits with status 1 if one misses its target."""

import argparse
import sys
from pathlib import Path

import bicycle
import decoder_table
import hgp
import relay
import scaling
import subsystem
import sweeps
import tailored
import xcube
from harness import Bench

SECTIONS = {
    "relay": relay.headline,
    "relay-elsewhere": relay.elsewhere,
    "matching": bicycle.matching,
    "compile": bicycle.compile_time,
    "generate": bicycle.generate,
    "memory": bicycle.memory,
    "table": decoder_table.table,
    "semihyperbolic": subsystem.semihyperbolic,
    "gauge-passes": subsystem.gauge_passes,
    "qecsim": tailored.against_qecsim,
    "largest-torus": tailored.largest_torus,
    "xcube": xcube.against_bp_osd,
    "xcube-growth": xcube.growth,
    "ssf": hgp.against_bp_osd,
    "ssf-growth": hgp.growth,
    "scaling": scaling.tenfold,
    "start": scaling.start,
    "sweep": sweeps.throughput,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument(
        "--circuits",
        type=Path,
        default=Path(__file__).resolve().parents[3] / "shared" / "data" / "circuits",
        metavar="DIR",
        help="the folder of IBM's and Google's circuits; docs/results.md says where they are published",
    )
    flags = parser.parse_args()
    if unknown := set(flags.sections) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()!r}")
    bench = Bench(flags.circuits)
    for name in flags.sections or SECTIONS:
        print(f"\n## {name}", flush=True)
        SECTIONS[name](bench)
    return int(bench.misses > 0)


if __name__ == "__main__":
    sys.exit(main())
