"""Other libraries' decoders, held to our contract."""

from ._belief_matching import BeliefMatching, with_suggested_edges
from ._bp_osd import BpOsd, ldpc_decoder
from ._min_sum import MinSumSettings, min_sum_decoder, min_sum_predictor
from ._stock import STOCK_NAMES, Stock

__all__ = [
    "STOCK_NAMES",
    "BeliefMatching",
    "BpOsd",
    "MinSumSettings",
    "Stock",
    "ldpc_decoder",
    "min_sum_decoder",
    "min_sum_predictor",
    "with_suggested_edges",
]
