"""The error-model type and the passes over it."""

from ._compile import compile_model
from ._compiled_model import CompiledModel
from ._error_model import ErrorModel
from ._gauge_merge import merge_detectors
from ._gauge_split import split_detectors
from ._sector_graphs import NotMatchableError

__all__ = ["CompiledModel", "ErrorModel", "NotMatchableError", "compile_model", "merge_detectors", "split_detectors"]
