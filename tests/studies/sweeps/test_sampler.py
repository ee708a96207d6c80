"""What a sweep's worker warns of, and what it counts as time."""

import time
import warnings

import numba
import pytest
import sinter
import stim

import demforge.core.kernels.jit  # noqa: F401
from demforge.core.kernels.clock import working_seconds
from demforge.dem_tools import ErrorModel
from demforge.studies.sweeps._single_faults import warn_of_single_faults
from support import surface_circuit


def check(dem):
    decoder = sinter.BUILT_IN_DECODERS["pymatching"].compile_decoder_for_dem(dem=dem)
    warn_of_single_faults(decoder, ErrorModel.from_stim(dem), "pymatching")


def test_a_split_that_loses_a_single_fault_is_reported():
    with pytest.warns(UserWarning, match="single faults"):
        check(stim.DetectorErrorModel("error(0.02) D0 D1\nerror(0.02) D2 D3\nerror(0.01) D0 D1 L0 ^ D2 D3"))


def test_faults_that_no_decoder_tells_apart_are_not():
    with warnings.catch_warnings(action="error"):
        check(stim.DetectorErrorModel("error(0.02) D0\nerror(0.01) D0 L0\nerror(0.1) L0"))
        check(surface_circuit().detector_error_model(decompose_errors=True))


def test_the_clock_stands_still_while_numba_compiles():
    function = numba.njit(lambda count: sum(range(count)))
    starts = time.monotonic(), working_seconds()
    function(3)
    whole, working = time.monotonic() - starts[0], working_seconds() - starts[1]
    assert 0 <= working < whole / 2
