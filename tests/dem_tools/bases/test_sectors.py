"""Finding a model's bases."""

import numpy as np
import pytest
import stim

from demforge.circuits import Noise, TailoredCode, bb_code, memory_circuit
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.bases import find_sectors
from demforge.dem_tools.compiler import make_sector_matchable
from support import surface_circuit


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


def test_the_corners_of_a_small_code_stay_in_its_sector():
    circuit = memory_circuit(TailoredCode(3), noise=Noise("independent", p=0.01, eta=np.inf), rounds=2, basis="X")
    (sector,) = find_sectors(ErrorModel.from_stim(circuit))
    assert len(sector.detectors) == circuit.num_detectors
    assert [graph["kind"] for graph in make_sector_matchable(sector).graphs] == ["rows and columns"]
