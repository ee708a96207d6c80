"""The rounds of a model, and its overlapping windows in time, found without unrolling its long loops."""

from ._cutting import Window
from ._plan import Placement, WindowPlan, plan_windows
from ._revisions import Revisions
from ._rounds import Rounds, find_rounds
from ._sizes import window_sizes

__all__ = ["Placement", "Revisions", "Rounds", "Window", "WindowPlan", "find_rounds", "plan_windows", "window_sizes"]
