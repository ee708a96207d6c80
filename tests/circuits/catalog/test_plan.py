import math
import subprocess
import sys

import numpy as np
import pytest
import sinter

from demforge.circuits import plan_experiments, write_circuits
from demforge.core import InputError

TORIC = {"a": "1+x", "b": "1+y", "noise": "code_capacity"}


def metadata(**flags):
    return [sinter.comma_separated_key_values(each.file_name) for each in plan_experiments("bb", **flags)]


def test_names_survive_sinter():
    (terms,) = metadata(
        torus="4,3,1", a="1 + x⁻¹y", b="1+y", noise="phenomenological", p=1e-5, q=0.25, eta="inf", rounds=3
    )
    code = {"c": "bb", "torus": "4x3x1", "a": "1+x^-1y", "b": "1+y", "n": 24, "k": 2}
    assert terms == code | {"r": 3, "basis": "Z", "noise": "phenomenological", "p": 1e-5, "q": 0.25, "eta": math.inf}


def test_long_polynomials_get_short_distinct_names():
    terms = [f"x^{100 + i}y^{200 + j}" for i in range(4) for j in range(5)]
    found = metadata(**TORIC | {"a": ["+".join(terms), "+".join(terms[::-1])]}, torus=(5, 5), p=0.1)
    assert len({each["a"] for each in found}) == 2
    assert all(isinstance(each["a"], str) and len(each["a"]) < 50 for each in found)


def test_text_numbers_and_arrays_mean_the_same():
    expected = metadata(**TORIC, torus=["4,4", "6,4"], p=["0.1", "0.2", "0.3"])
    assert [(each["n"], each["p"]) for each in expected] == [(n, p) for n in (32, 48) for p in (0.1, 0.2, 0.3)]
    assert metadata(**TORIC, torus=[(4, 4), [6, 4]], p=np.linspace(0.1, 0.3, 3), q=None) == expected
    assert metadata(**TORIC, torus=[4, 4], p=0.1) == expected[:1]


@pytest.mark.parametrize(
    ("family", "flags", "message"),
    [
        ("bbb", {}, "unknown family 'bbb'"),
        ("bb", {"colour": 1}, "--colour: bb has no such flag"),
        ("bb", {"code": "gross", "noise": "uniform"}, "--p is required"),
        ("bb", {"code": "gross", "noise": "uniform", "p": []}, "--p: the list of values is empty"),
        ("bb", {"code": "gross", "noise": "uniform", "p": 0.1, "rounds": 2.5}, "--rounds: expected a whole number"),
    ],
)
def test_bad_specs(family, flags, message):
    with pytest.raises(InputError, match=message):
        plan_experiments(family, **flags)


def test_two_plans_cannot_share_a_file(tmp_path):
    plan = plan_experiments("bb", **TORIC, torus="3,3", p=0.1)
    with pytest.raises(InputError, match="both be written"):
        write_circuits(plan + plan, out_dir=tmp_path)
    assert not list(tmp_path.iterdir())


def test_writing_a_circuit_loads_no_heavy_library():
    script = (
        "import sys; from demforge.circuits import *\n"
        "memory_circuit(bb_code('d36'), noise=Noise('uniform', p=0.001))\n"
        "print(*{'galois', 'numba', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
