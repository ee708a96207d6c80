"""Runs the benchmarks, and exits with status 1 if one misses its target."""

import argparse
import sys
from pathlib import Path

import bicycle
import boundaries
import decoder_table
import distances
import ensemble
import estimates
import experiments
import figures
import gate_orders
import hgp
import light_errors
import operations
import relay
import scaling
import soft
import subsystem
import sweep_kills
import sweeps
import tailored
import windows
import xcube
from harness import Bench

SECTIONS = {
    "relay": relay.headline,
    "relay-elsewhere": relay.elsewhere,
    "ensemble": ensemble.against_tesseract,
    "ensemble-bb90": ensemble.on_bb90,
    "ensemble-gross": ensemble.on_gross,
    "ensemble-members": ensemble.by_members,
    "confidence": ensemble.confidence,
    "erasure": experiments.erasure,
    "matrices": experiments.matrices,
    "relay-sampling": relay.against_sampling,
    "windows": windows.long_memories,
    "single-faults": light_errors.single_faults,
    "pairs": light_errors.pairs,
    "estimates-exact": estimates.against_exact_sums,
    "estimates-direct": estimates.against_direct_runs,
    "estimates-coverage": estimates.coverage,
    "estimates-gross": estimates.on_gross,
    "distance": distances.circuits,
    "distance-codes": distances.codes,
    "distance-peers": distances.peers,
    "distance-families": distances.families,
    "gate-orders": gate_orders.defaults,
    "gate-orders-large": gate_orders.large,
    "gate-orders-peers": gate_orders.table,
    "found-orders": gate_orders.found_orders,
    "measure-peer": operations.against_the_peer,
    "measure-gross": operations.on_gross,
    "measure-build": operations.build,
    "cnot": operations.cnot,
    "picture": figures.accuracy_against_speed,
    "pseudo-thresholds": figures.pseudo_thresholds,
    "matching": bicycle.matching,
    "compile": bicycle.compile_time,
    "boundaries": boundaries.published,
    "colour-sizes": boundaries.sizes,
    "colour-compile": boundaries.compile_time,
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
    "soft": soft.against_hard,
    "scaling": scaling.tenfold,
    "start": scaling.start,
    "sweep": sweeps.throughput,
    "sweep-kills": sweep_kills.exact_budgets,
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
