"""What every other package stands on: input errors, files and GF(2) algebra."""

from ._errors import InputError
from .files.stim_files import read_stim_file

__all__ = ["InputError", "read_stim_file"]
