"""Rebuilds results of the papers, and exits with status 1 if one that has a tolerance falls outside it."""

import argparse
import sys

import hgp
import subsystem_codes
import subsystem_rates
import symatch
import tailored
import xcube

SECTIONS = {
    "symatch-table": symatch.table_ii,
    "symatch-weight-5": symatch.weight_five,
    "symatch-curves": symatch.curves,
    "small-tori": symatch.small_tori,
    "subsystem-rates": subsystem_rates.reference_rates,
    "subsystem-thresholds": subsystem_rates.thresholds,
    "subsystem-overhead": subsystem_rates.overhead,
    "hyperbolic-catalogue": subsystem_codes.catalogue,
    "alternating-rows": subsystem_codes.alternating_rows,
    "tailored-rates": tailored.failure_rates,
    "tailored-crossings": tailored.crossings,
    "tailored-circuits": tailored.circuit_level,
    "xcube-rates": xcube.failure_rates,
    "xcube-crossings": xcube.crossings,
    "ssf-pal": hgp.improvement,
    "ssf-halts": hgp.halts,
    "ssf-curves": hgp.curves,
    "hgp-circuits": hgp.circuit_level,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; default: all")
    flags = parser.parse_args()
    if unknown := set(flags.sections) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()!r}")
    agree = True
    for name in flags.sections or SECTIONS:
        print(f"\n## {name}", flush=True)
        agree &= SECTIONS[name]()
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
