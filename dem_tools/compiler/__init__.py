"""The compiler, from any model to graphs or a hypergraph for stock decoders."""

from ._choice import make_matchable, make_sector_matchable, pass_through, split_by_stim
from ._compile import compile_model
from ._compiled_model import CompiledModel
from ._graphs import NotMatchableError
from ._heralds import useful_heralds
from ._matching_model import MatchingModel
from ._reports import describe_model
from ._votes import Votes, gather_votes

__all__ = [
    "CompiledModel",
    "MatchingModel",
    "NotMatchableError",
    "Votes",
    "compile_model",
    "describe_model",
    "gather_votes",
    "make_matchable",
    "make_sector_matchable",
    "pass_through",
    "split_by_stim",
    "useful_heralds",
]
