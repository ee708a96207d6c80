"""Decoders for sinter, and their kernels."""

from ._advice import inspect_model
from ._matrix_decoder import MatrixDecoder
from ._predict import predict
from .bp.settings import RelaySettings
from .contract import CompiledDecoder, Decoding, Postselected
from .discarding import sinter_gap_decoders
from .matching.local import LocalMatching
from .peers import BeliefMatching, BpOsd, MinSumSettings
from .registry import sinter_decoders
from .relay import RelayCorrelated, RelayEnsemble, RelayOsd
from .ssf import PaperSmallSetFlip, SmallSetFlip
from .symatch import GaugeMerged, Symatch
from .tailored import Tailored, TailoredClusters
from .window import Committed, CompiledWindows, RelayWindow, WindowStream
from .xcube import XCube, XCubeClusters

__all__ = [
    "BeliefMatching",
    "BpOsd",
    "Committed",
    "CompiledDecoder",
    "CompiledWindows",
    "Decoding",
    "GaugeMerged",
    "LocalMatching",
    "MatrixDecoder",
    "MinSumSettings",
    "PaperSmallSetFlip",
    "Postselected",
    "RelayCorrelated",
    "RelayEnsemble",
    "RelayOsd",
    "RelaySettings",
    "RelayWindow",
    "SmallSetFlip",
    "Symatch",
    "Tailored",
    "TailoredClusters",
    "WindowStream",
    "XCube",
    "XCubeClusters",
    "inspect_model",
    "predict",
    "sinter_decoders",
    "sinter_gap_decoders",
]
