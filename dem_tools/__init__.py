"""The error-model type and the passes over it."""

from ._error_model import ErrorModel

__all__ = ["ErrorModel"]
