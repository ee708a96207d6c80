"""The decoder of one distinct window."""

from ...dem_tools.model.null_space import left_null_space
from ...dem_tools.model.shots import ShotMap
from ...dem_tools.windows import Window
from ..relay import RelayCorrelated


class Stage:
    """`relay-correlated` on a window, and the parities that tell whether the window can explain a shot."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.decoder = RelayCorrelated().compile_decoder_for_dem(dem=window.model)
        self.symmetries = left_null_space(window.model.check_matrix)
        self.parities = ShotMap(self.symmetries)
