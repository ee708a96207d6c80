"""Counts of failures: of a decoder on every light error, and of matching on a compiled model.

# `demforge exhaust`

An error of weight W is any set of W distinct mechanisms of the model, and it fails if any observable is wrong.
`--observable_sets` also counts the failures within each set, and `--left_by_bp` the errors that BP does not solve. The
count uses all cores unless `--processes` says otherwise, and constant memory. With `--save_resume_filepath`, the same
command goes on after an interruption. That file has a JSON line for the settings (format version 1) and one for each
finished run of errors. In Python, call `demforge.studies.exhaust`.
"""

from ._exhaust import ExhaustiveCount, exhaust
from ._matching_check import check_matching

__all__ = ["ExhaustiveCount", "check_matching", "exhaust"]
