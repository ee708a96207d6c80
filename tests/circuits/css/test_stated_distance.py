"""A distance that the user states for a code from matrices."""

import pytest
from logical_operations import HAMMING

from demforge import CssCode, InputError, Noise
from demforge.circuits import MemoryExperiment


def test_it_names_the_file_and_sets_the_rounds():
    code = CssCode(hx=HAMMING, hz=HAMMING, distance=3)
    assert ",n=7,k=1,d=3,r=3," in MemoryExperiment(code, noise=Noise("phenomenological", p=0.01)).file_name


@pytest.mark.parametrize(("stated", "message"), [(4, "of weight 3"), (2, "at least 3"), (0, "from 1 up")])
def test_a_wrong_one_is_refused(stated, message):
    with pytest.raises(InputError, match=f"--distance: .*{message}"):
        CssCode(hx=HAMMING, hz=HAMMING, distance=stated)
