"""Any CSS code, from its two matrices."""

from ._code import CssCode
from ._gauge_choices import fix_gauge

__all__ = ["CssCode", "fix_gauge"]
