"""The warning of a decoder that has no use for a model's heralds."""

import warnings

from ...dem_tools import ErrorModel
from ...dem_tools.bases import find_sectors
from ...dem_tools.compiler import useful_heralds


def warn_of_heralds(subject: str, model: ErrorModel) -> None:
    """For a decoder that would ignore the heralds of this merged model, if it has any."""
    if useful_heralds(model).any():
        warnings.warn(
            f"{subject} ignores the model's heralds, which say where erasures happened, and so fails more often than "
            "it need; 'relay-correlated' and 'relay-osd' use them",
            stacklevel=4,
        )


def sectors_lack_heralds(model: ErrorModel) -> bool:
    """Whether `per_sector` would leave heralds out. BP uses those that it is given, as it does any detector."""
    if (lacking := useful_heralds(model)).any():
        for sector in find_sectors(model):
            lacking[sector.detectors] = False
    return bool(lacking.any())
