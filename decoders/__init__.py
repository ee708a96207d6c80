"""Decoders for sinter, and their kernels."""

from ._advice import inspect_model
from ._base import CompiledDecoder, Decoding
from ._belief_matching import BeliefMatching
from ._gauge_merged import GaugeMerged
from ._general import RelayOsd
from ._ldpc_baseline import BpOsd
from ._predict import predict
from ._registry import sinter_decoders
from ._relay_correlated import RelayCorrelated
from ._relay_settings import RelaySettings
from ._ssf import SmallSetFlip
from ._symatch import Symatch
from ._tailored import Tailored
from ._xcube import XCube

__all__ = [
    "BeliefMatching",
    "BpOsd",
    "CompiledDecoder",
    "Decoding",
    "GaugeMerged",
    "RelayCorrelated",
    "RelayOsd",
    "RelaySettings",
    "SmallSetFlip",
    "Symatch",
    "Tailored",
    "XCube",
    "inspect_model",
    "predict",
    "sinter_decoders",
]
