"""Measuring a logical Pauli by gauging it (Williamson and Yoder, arXiv:2410.02213): the graph, and when its gates run.

The searches load numba, so they are imported where they run.
"""

from ._code import DeformedCode, deform_code
from ._deformation import Deformation
from ._plan import Plan, plan_measurement, read_plan
from ._target import Target, is_product, read_target, side_distances

__all__ = [
    "Deformation",
    "DeformedCode",
    "Plan",
    "Target",
    "deform_code",
    "is_product",
    "plan_measurement",
    "read_plan",
    "read_target",
    "side_distances",
]
