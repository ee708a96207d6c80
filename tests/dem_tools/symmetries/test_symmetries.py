import collections

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from demforge.circuits import BivariateBicycleCode, Noise, memory_circuit
from demforge.core import gf2
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.bases import find_sectors
from demforge.dem_tools.model.null_space import left_null_space
from demforge.dem_tools.symmetries import search_cuts
from demforge.dem_tools.symmetries._sampling import sample_symmetries
from support import published, random_dem


@given(st.integers(0, 10**6), st.integers(0, 10))
def test_symmetries_are_what_brute_force_finds(seed, errors):
    checks = ErrorModel.from_stim(random_dem(seed, errors=errors)).check_matrix
    columns = gf2.from_array(checks.T.toarray())
    basis = gf2.from_array(left_null_space(checks).toarray())
    expected = [rows for rows in range(2**8) if not any(gf2.dot(rows, column) for column in columns)]
    assert sorted(gf2.combine(basis, selection) for selection in range(2 ** len(basis))) == expected


def test_ibms_gross_circuit_has_the_known_symmetries():
    model = ErrorModel.from_stim(published("c=bb144,from=ibm*p=0.003.stim"))
    basis = left_null_space(model.check_matrix)
    (sector,) = find_sectors(model)
    assert basis.shape[0] == 6
    assert np.array_equal(np.unique(basis.nonzero()[1]), sector.detectors)
    assert (sector.model.num_detectors, sector.model.num_mechanisms) == (936, 8784)
    sizes = collections.Counter(len(symmetry) / 13 for symmetry in sample_symmetries(basis))
    assert set(sizes) == {32, 36, 48}
    assert sizes[48] == 6


def test_the_search_looks_at_few_of_many_symmetries():
    code = BivariateBicycleCode(torus=(12, 12), a="1+x^2+x^4", b="1+y^3")
    assert code.k == 24
    model = ErrorModel.from_stim(memory_circuit(code, noise=Noise("code_capacity", p=0.01), basis="Z"))
    found = search_cuts(model)
    assert len(found) <= 128
    assert gf2.rank(bits for cuts in found for bits in cuts.classes) == 24
