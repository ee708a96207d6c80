"""Any CSS code, from its two matrices."""

from ._code import CssCode
from ._cuts import cut_checks
from ._gauge_choices import fix_gauge

__all__ = ["CssCode", "cut_checks", "fix_gauge"]
