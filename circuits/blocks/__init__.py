"""CSS codes whose check matrices are blocks over a group algebra: bicycles, tricycles and lifted products."""

from ._bicycles import CoprimeBicycleCode, GeneralisedBicycleCode, TrivariateBicycleCode
from ._group_algebra import TwoBlockGroupAlgebraCode
from ._lifted_product import LiftedProductCode
from ._tricycle import TricycleCode

__all__ = [
    "CoprimeBicycleCode",
    "GeneralisedBicycleCode",
    "LiftedProductCode",
    "TricycleCode",
    "TrivariateBicycleCode",
    "TwoBlockGroupAlgebraCode",
]
