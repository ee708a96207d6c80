"""A sweep against plain `sinter collect`, by the clock, on the same tasks and two processes."""

import subprocess
import tempfile
import time
from pathlib import Path

from harness import Bench

_SPEC = """
decoders = ["pymatching", "symatch"]
max_shots = 40000
circuits = [{family = "bb", code = "toric", size = [8, 12, 16], noise = "code_capacity", p = [0.09, 0.1, 0.11]}]
"""


def throughput(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as name:
        (spec := Path(name, "spec.toml")).write_text(_SPEC)
        ours = _seconds("demforge", "sweep", spec, "--out_dir", Path(name, "out"), "--processes", 2)
        theirs = _seconds(
            *("sinter", "collect", "--circuits", *Path(name).glob("out/circuits/*.stim"), "--processes", 2, "--quiet"),
            *("--custom_decoders_module_function", "demforge.decoders:sinter_decoders", "--max_shots", 40_000),
            *("--decoders", "pymatching", "symatch", "--metadata_func", "auto"),
        )
    print(f"720,000 shots of 18 tasks: the sweep {ours:.1f} s, writing its circuits included; sinter {theirs:.1f} s")
    bench.verdict("throughput over sinter's", theirs / ours, at_least=0.9)


def _seconds(*command: object) -> float:
    start = time.monotonic()
    subprocess.run([*map(str, command)], check=True, capture_output=True)
    return time.monotonic() - start
