"""Codes on tilings: subsystem toric, planar, hyperbolic and semihyperbolic codes, and ordinary hyperbolic ones."""

from ._hyperbolic import subsystem_hyperbolic_code
from ._hyperbolic_groups import hyperbolic_groups
from ._ordinary import HyperbolicCode, hyperbolic_code
from ._square_tilings import subsystem_planar_code, subsystem_toric_code

__all__ = [
    "HyperbolicCode",
    "hyperbolic_code",
    "hyperbolic_groups",
    "subsystem_hyperbolic_code",
    "subsystem_planar_code",
    "subsystem_toric_code",
]
