"""The bases of a model, found with no coordinates, and those that can be decoded alone."""

from ._halves import find_halves
from ._heralds import find_heralds
from ._sectors import (
    Sector,
    all_sectors,
    find_sectors,
    keeps_distance,
    known_sectors,
    own_mechanisms,
    own_sources,
    sector_labels,
    sectors_beside,
    whole_sector,
)

__all__ = [
    "Sector",
    "all_sectors",
    "find_halves",
    "find_heralds",
    "find_sectors",
    "keeps_distance",
    "known_sectors",
    "own_mechanisms",
    "own_sources",
    "sector_labels",
    "sectors_beside",
    "whole_sector",
]
