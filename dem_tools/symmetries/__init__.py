"""The search for a model's symmetries, exact or up to boundaries, and for the cuts that read observables off them."""

from ._charges import charges_of_two_bases, find_charges
from ._colours import annotated_colours, partial_colourings, whole_colourings
from ._cut_choice import choose_cuts, search_cuts
from ._cuts import Cuts, find_cuts
from ._glue import Glued, glue

__all__ = [
    "Cuts",
    "Glued",
    "annotated_colours",
    "charges_of_two_bases",
    "choose_cuts",
    "find_charges",
    "find_cuts",
    "glue",
    "partial_colourings",
    "search_cuts",
    "whole_colourings",
]
