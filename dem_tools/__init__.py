"""The error-model type and the passes over it."""

from .compiler import CompiledModel, NotMatchableError, compile_model
from .gauge import merge_detectors, split_detectors
from .model.error_model import ErrorModel

__all__ = ["CompiledModel", "ErrorModel", "NotMatchableError", "compile_model", "merge_detectors", "split_detectors"]
