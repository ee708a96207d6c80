import collections

import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from demforge.circuits import BivariateBicycleCode, Noise, bb_code, memory_circuit
from demforge.core import _gf2 as gf2
from demforge.dem_tools import ErrorModel
from demforge.dem_tools._cut_choice import search_cuts
from demforge.dem_tools._null_space import left_null_space
from demforge.dem_tools._sectors import find_sectors
from demforge.dem_tools._symmetries import sample_symmetries
from support import published, random_dem, surface_circuit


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


@pytest.mark.parametrize("noise", ["uniform", "si1000"])
@pytest.mark.parametrize(("basis", "kinds"), [("X", [0]), ("Z", [3]), ("both", [0, 3])])
def test_sectors_are_the_bases_that_coordinates_declare(noise, basis, kinds):
    model = ErrorModel.from_stim(memory_circuit(bb_code("bb72"), noise=Noise(noise, p=0.001), rounds=3, basis=basis))
    declared = [[index for index, at in enumerate(model.coordinates) if at[-1] == kind] for kind in kinds]
    assert sorted(sector.detectors.tolist() for sector in find_sectors(model)) == sorted(declared)


@pytest.mark.parametrize("distance", [3, 5])
def test_a_surface_code_has_one_sector_although_it_has_no_symmetry(distance):
    (sector,) = find_sectors(ErrorModel.from_stim(surface_circuit(distance)))
    assert len(sector.detectors) == (distance**2 - 1) // 2 * (distance + 1)
    assert np.diff(sector.model.check_matrix.indptr).max() == 2


def test_a_dominant_y_error_keeps_both_bases():
    halves = "error(0.001) D0 D1 L0\nerror(0.001) D2 D3\n"
    sizes = [
        len(
            find_sectors(ErrorModel.from_stim(stim.DetectorErrorModel(f"{halves}error({p}) D0 D1 D2 D3 L0")))[
                0
            ].detectors
        )
        for p in (0.001, 0.1)
    ]
    assert sizes == [2, 4]
