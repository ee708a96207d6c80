"""The families by name with their flags, and the experiments that values of those flags stand for."""

from ._families import FAMILIES
from ._flags import Flag
from ._lists import flag_values
from ._noisy_copies import ADDING_FLAGS, plan_noisy_copies
from ._plan import plan_experiments, write_circuits

__all__ = ["ADDING_FLAGS", "FAMILIES", "Flag", "flag_values", "plan_experiments", "plan_noisy_copies", "write_circuits"]
