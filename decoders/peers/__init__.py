"""Other libraries' decoders, held to our contract."""

from ._belief_matching import BeliefMatching, with_suggested_edges
from ._bp_osd import BpOsd, ldpc_decoder
from ._stock import STOCK_NAMES, Stock

__all__ = ["STOCK_NAMES", "BeliefMatching", "BpOsd", "Stock", "ldpc_decoder", "with_suggested_edges"]
