"""Rebuilds the figures of the five papers, and exits with status 1 if one falls outside its band."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import hgp
import quick
import subsystem
import symatch
import tailored
import xcube
from runs import SPECS, Rows, parts_of, run_sections

from demforge.core import InputError

PAPERS = {each.__name__: each.SECTIONS for each in (symatch, subsystem, tailored, xcube, hgp)}
SECTIONS = {name: (paper, figures) for paper, own in PAPERS.items() for name, figures in own.items()}
LAPTOP_ONLY = ("subsystem-full-size",)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__)
    names = ", ".join([*PAPERS, *SECTIONS])
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {names}; default: all")
    parser.add_argument(
        "--scale",
        choices=("quick", "laptop", "paper"),
        default="laptop",
        help="a few rates of each paper in seconds, small codes in hours (default), or the papers' sizes",
    )
    parser.add_argument("--out_dir", type=Path, metavar="DIR", help="keep the sweeps here, and resume them")
    parser.add_argument("--no_sweep", action="store_true", help="collect nothing, and judge what --out_dir holds")
    parser.add_argument("--processes", type=int, metavar="N", help="default: all the CPUs available")
    parser.add_argument("--json_out", type=Path, metavar="FILE", help="also write the figures here")
    flags = parser.parse_args(arguments)
    known = PAPERS if flags.scale == "quick" else [*PAPERS, *SECTIONS]
    if unknown := [name for name in flags.sections if name not in known]:
        parser.error(f"unknown section {unknown[0]!r}; choose from {', '.join(known)}")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            results = list(_judge(flags, flags.out_dir or Path(scratch)))
    except InputError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    if flags.json_out:
        flags.json_out.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
    failed = [each for each in results if not each["passes"]]
    print(f"\n{len(results) - len(failed)} of {len(results)} figures are in their bands.")
    for each in failed:
        print(f"OUT OF BAND in {each['section']}: {each['name']}")
    return int(bool(failed) or not results)


def _chosen(flags: argparse.Namespace) -> dict[str, dict]:
    """The sections, by the name of their spec."""
    asked = flags.sections or list(PAPERS)
    if flags.scale == "quick":
        return {"quick": {paper: quick.SECTIONS[paper] for paper in asked}}
    chosen: dict[str, dict] = {}
    for name, (paper, figures) in SECTIONS.items():
        if (name in asked or paper in asked) and not (flags.scale == "paper" and name in LAPTOP_ONLY):
            chosen.setdefault(f"{paper}-{flags.scale}", {})[name] = figures
    return chosen


def _judge(flags: argparse.Namespace, out_dir: Path):
    for stem, sections in _chosen(flags).items():
        spec, folder = SPECS / f"{stem}.toml", out_dir / stem
        swept = sections.keys() & {name for name, _ in parts_of(spec)}
        if swept and not flags.no_sweep:
            run_sections(spec, swept, folder, processes=flags.processes)
        for name, figures in sections.items():
            print(f"\n## {name}\n| figure | the paper | ours | settings | agrees | band |\n" + "|---" * 6 + "|")
            for figure in figures(Rows(run_sections(spec, [name], folder) if name in swept else None)):
                passes, (low, high) = figure.passes(is_full_size=flags.scale == "paper"), figure.band()
                band = f"{low:.4g} to {high:.4g}" + " **OUT**" * (not passes)
                print(f"| {' | '.join([*figure.cells(), band])} |", flush=True)
                facts = {"section": name, "name": figure.name, "passes": passes, "agrees": figure.agrees}
                yield facts | figure.measured._asdict() | {"cells": figure.cells()}


if __name__ == "__main__":
    sys.exit(main())
