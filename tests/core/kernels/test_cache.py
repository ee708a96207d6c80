"""Kernels on disk, in a copy of core that has two small kernels and can be upgraded."""

import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT

CALLEE = "from .kernels.jit import subroutine\n@subroutine\ndef step(x):\n    return x + {}\n"
CALLER = "from .callee import step\nfrom .kernels.jit import kernel\n@kernel\ndef run(x):\n    return step(x)\n"
PROGRAM = "from copied.core.caller import run; print(run(1), run(0.5), sum(run.stats.cache_hits.values()))"


@pytest.fixture
def core(tmp_path):
    folder = shutil.copytree(ROOT / "core", tmp_path / "copied" / "core", ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER)
    return folder


def run(core, before="", **variables):
    """The two results, and how many of the two signatures came from the disk."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(core.parents[1] / "cache"), **variables}
    command = [sys.executable, "-B", "-c", before + PROGRAM]
    return subprocess.check_output(command, cwd=core.parents[1], env=environment, text=True).strip()


def entries(core):
    return sorted(core.parents[1].glob("cache/**/*.nbc"))


def test_an_upgrade_of_any_file_replaces_the_entries(core):
    assert [run(core), run(core)] == ["2 1.5 0", "2 1.5 2"]
    (core / "callee.py").write_text(CALLEE.format(2))
    assert run(core) == "3 2.5 0"
    assert len(entries(core)) == 2


def test_each_cpu_has_entries_of_its_own_and_crossed_or_damaged_ones_are_not_loaded(core):
    run(core)
    first, second = entries(core)
    assert run(core, NUMBA_CPU_NAME="generic") == "2 1.5 0"
    other = next(path for path in entries(core) if path.name == first.name and path != first)
    shutil.copy(other, first)
    second.write_bytes(second.read_bytes()[:-100])
    assert [run(core), run(core)] == ["2 1.5 0", "2 1.5 2"]


def test_a_full_disk_costs_only_the_compilation(core):
    assert run(core, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (512, 512)); ") == "2 1.5 0"
    assert [path for path in core.parents[1].glob("cache/**/*") if path.is_file()] == []
