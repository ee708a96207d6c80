"""One module for each subcommand, with its flags and messages."""

from .._parsing import Commands
from . import (
    _analyze,
    _compile,
    _distance,
    _estimate,
    _exhaust,
    _gauge,
    _gen,
    _groups,
    _inspect,
    _noise,
    _predict,
    _statistics,
    _sweep,
)

__all__ = ["register_all"]


def register_all(commands: Commands) -> None:
    """Adds every subcommand, in the order in which `--help` lists them."""
    for module in (
        _gen,
        _noise,
        _groups,
        _analyze,
        _distance,
        _compile,
        _gauge,
        _inspect,
        _predict,
        _exhaust,
        _estimate,
        _sweep,
        _statistics,
    ):
        module.register(commands)
