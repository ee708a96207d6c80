"""The distance of a code, a circuit or an error model, with a proof and a witness."""

from ._distance import distance, lightest_logicals
from ._result import Distance
from ._survey import survey

__all__ = ["Distance", "distance", "lightest_logicals", "survey"]
