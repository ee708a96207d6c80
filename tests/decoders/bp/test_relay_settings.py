import pickle

import pytest

from demforge.core import InputError
from demforge.decoders.bp.settings import RelaySettings


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("chains", 0),
        ("legs", 1.5),
        ("iterations", True),
        ("solutions", "2"),
        ("easy_iterations", -1),
        ("scaling", 0),
        ("scaling", float("nan")),
        ("first_memory", 1),
        ("memory_range", 0.5),
        ("memory_range", (0.5, 0.1)),
        ("memory_range", (-1, 0.1)),
    ],
)
def test_a_bad_value_is_named(name, value):
    with pytest.raises(InputError, match=f"^{name} must be"):
        RelaySettings(**{name: value})


def test_settings_are_values():
    settings = RelaySettings(memory_range=[0, 0.5])
    assert {pickle.loads(pickle.dumps(settings))} == {RelaySettings(memory_range=(0, 0.5))}
