"""The examples of external decoders. Those whose package is not a dependency run only where it is installed."""

import pytest

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.dem_tools import compile_model
from support import ROOT, run_tool


@pytest.mark.parametrize(
    ("name", "package", "target", "most"),
    [
        ("pymatching", "pymatching", "matching", 60),
        ("fusion_blossom", "fusion_blossom", "matching", 60),
        ("ldpc", "ldpc", "hypergraph", 3),
        ("relay_bp", "relay_bp", "hypergraph", 3),
        ("tesseract", "tesseract_decoder", "hypergraph", 3),
    ],
)
def test_the_example_decodes_a_folder_without_demforge(tmp_path, name, package, target, most):
    pytest.importorskip(package)
    # With no decoding, about 500 of the 1,000 shots fail.
    compile_model(memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=3), target=target).write(
        tmp_path
    )
    path = ROOT / "examples" / f"with_{name}.py"
    assert "demforge" not in path.read_text()
    assert int(run_tool("python", path, tmp_path).split()[0]) <= most
