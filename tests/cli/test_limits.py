"""Bad and oversized input ends with status 2, a short message and no output."""

import errno
import os
import pathlib
import subprocess
import sys

import pytest

from demforge.cli import main
from support import surface_circuit

GOOD = str(surface_circuit())
BAD = {
    "empty": ("", "is empty"),
    "cut": (GOOD[: GOOD.index("DETECTOR(") + 10], "not a valid"),
    "cut in a loop": (GOOD[: GOOD.index("}")], "not a valid"),
    "random detector": ("H 0\nM 0\nDETECTOR rec[-1]", "non-deterministic"),
    "random observable": ("H 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "non-deterministic"),
    "qubits": ("X_ERROR(0.1) 16000000\nM 16000000\nDETECTOR rec[-1]", "DEMFORGE_MAX_QUBITS"),
    "detectors": ("error(0.1) D99999999999 L0", "DEMFORGE_MAX_DETECTORS"),
    "observables": ("M(0.1) 0\nOBSERVABLE_INCLUDE(2000000000) rec[-1]", "DEMFORGE_MAX_OBSERVABLES"),
    "mechanisms": ("repeat 60000000 {\nerror(0.1) D0\n}", "DEMFORGE_MAX_MECHANISMS"),
    "a long loop": ("REPEAT 1000000000000 {\nH 0\n}", "DEMFORGE_MAX_UNROLLED"),
    "loops that overflow": ("repeat 4294967296 {\nrepeat 4294967296 {\nerror(0.1) D0\n}\n}", "DEMFORGE_MAX_UNROLLED"),
    "an idle loop": ("error(0.1) D0\nrepeat 100000000 {\n}", "DEMFORGE_MAX_UNROLLED"),
    "nesting": ("REPEAT 1 {\n" * 100_000 + "H 0\n" + "}\n" * 100_000, "DEMFORGE_MAX_NESTING"),
    "binary": ("\0\1\2", "binary"),
}


@pytest.mark.parametrize("kind", BAD)
def test_bad_input_is_refused_by_every_command(tmp_path, capsys, kind):
    (path := tmp_path / "in.stim").write_text(BAD[kind][0])
    for command in (
        ["compile", "--in", path, "--out_dir", tmp_path / "out"],
        ["inspect", "--in", path],
        ["exhaust", "--in", path, "--decoder", "symatch", "--weight", "1"],
    ):
        assert main([*map(str, command)]) == 2
        printed = capsys.readouterr()
        assert BAD[kind][1] in printed.err and len(printed.err) < 600 and not printed.out
    assert os.listdir(tmp_path) == ["in.stim"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_oversized_input_is_refused_under_a_memory_cap(tmp_path):
    for kind, (text, _) in BAD.items():
        (tmp_path / kind).write_text(text)
    code = """
import os, resource
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
from demforge.cli import main
runs = [["compile", "--in", name, "--out_dir", "out"] for name in os.listdir()]
for family in ("xcube", "tailored", "subsystem-toric"):
    runs.append(["gen", family, "--size", "99999", "--noise", "uniform", "--p", "0.1"])
assert {main(run) for run in runs} == {2}
"""
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, timeout=100)
    assert result.returncode == 0 and "memory" not in result.stderr and not (tmp_path / "out").exists()


@pytest.mark.parametrize(("value", "status"), [("10", 2), ("1e3", 0), ("many", 2), ("-1", 2), ("inf", 2)])
def test_a_variable_moves_a_limit(tmp_path, monkeypatch, value, status):
    (tmp_path / "in.stim").write_text(GOOD)
    monkeypatch.setenv("DEMFORGE_MAX_DETECTORS", value)
    assert main(["inspect", "--in", str(tmp_path / "in.stim")]) == status


@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(errno.ENOSPC, "No space left on device"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_full_disk_or_an_interrupt_leaves_the_earlier_folder_whole(tmp_path, monkeypatch, fault, status):
    def contents():
        return {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}

    def compile_at(p):
        surface_circuit(p=p).to_file(tmp_path / "in.stim")
        return main(["compile", "--in", str(tmp_path / "in.stim"), "--out_dir", str(tmp_path / "out")])

    def write_some(path, data):
        write(path, data[:10])
        if len(os.listdir(tmp_path / "out")) > len(before) + 2:
            raise fault

    assert compile_at(0.001) == 0
    before, write = contents(), pathlib.Path.write_bytes
    monkeypatch.setattr(pathlib.Path, "write_bytes", write_some)
    assert compile_at(0.002) == status and contents() == before
