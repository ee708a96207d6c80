"""The decoders by name. sinter merges statistics by name, so a name stands for one fixed algorithm."""

import contextlib
from dataclasses import dataclass

import stim

from ..core import InputError
from ..core.values import find_choice, suggestion
from ..dem_tools import ErrorModel
from ..dem_tools.model.error_model import derive_dem
from .bp.settings import PLAIN_BP, RelaySettings
from .contract import CompiledDecoder, Decoder, Postselected, Predictor, no_gap
from .matching.local import LocalMatching
from .peers import STOCK_NAMES, BeliefMatching, BpOsd, MinSumSettings, Stock
from .relay import RelayCorrelated, RelayEnsemble, RelayOsd
from .ssf import PaperSmallSetFlip, SmallSetFlip
from .symatch import GaugeMerged, Symatch
from .tailored import Tailored, TailoredClusters
from .window import RelayWindow
from .xcube import XCube, XCubeClusters

_ONE_CHAIN = RelaySettings(chains=1, iterations=30, solutions=1, patience=0, scaling=0.625)
"""With no second solution to compare, the first must be light. Stronger messages reach heavy ones sooner."""


def sinter_decoders() -> dict[str, Decoder]:
    """All decoders by name, for `custom_decoders=` or `--custom_decoders_module_function`.

    >>> sinter_decoders()["symatch-simplex"]
    Symatch(bp=None, simplex=True, lr=False, correlated=False)
    """
    return {
        "symatch": Symatch(),
        "symatch-bp": Symatch(bp=_ONE_CHAIN),
        "symatch-simplex": Symatch(simplex=True),
        "symatch-bp-simplex": Symatch(bp=_ONE_CHAIN, simplex=True),
        "symatch-lr": Symatch(lr=True),
        "symatch-lr-simplex": Symatch(lr=True, simplex=True),
        "symatch-bp-lr": Symatch(bp=_ONE_CHAIN, lr=True),
        "symatch-bp-lr-simplex": Symatch(bp=_ONE_CHAIN, lr=True, simplex=True),
        "symatch-correlated": Symatch(correlated=True),
        "symatch-relay": Symatch(bp=RelaySettings()),
        "relay-osd": RelayOsd(),
        "relay-correlated": RelayCorrelated(),
        "relay-ensemble": RelayEnsemble(),
        "relay-window": RelayWindow(),
        "gauge-merged": GaugeMerged(),
        "tailored": Tailored(),
        "tailored-correlated": Tailored(correlated=True),
        "tailored-bp": Tailored(bp_iterations=30),
        "xcube": XCube(),
        "xcube-iterated": XCube(rematches=5),
        "xcube-bp": XCube(bp_iterations=30),
        "ssf": SmallSetFlip(),
        "ssf-pal": SmallSetFlip(pal_rounds=20),
        "bp-ssf": SmallSetFlip(bp=PLAIN_BP),
        "bp-ssf-pal": SmallSetFlip(bp=PLAIN_BP, pal_rounds=20),
        "bp-osd": BpOsd(),
        "belief-matching": BeliefMatching(),
        # The papers' own algorithms and settings, where those above are our changed ones.
        "symatch-bp-paper": Symatch(bp=MinSumSettings()),
        "symatch-bp-simplex-paper": Symatch(bp=MinSumSettings(), simplex=True),
        "symatch-bp-lr-paper": Symatch(bp=MinSumSettings(), lr=True),
        "symatch-bp-lr-simplex-paper": Symatch(bp=MinSumSettings(), lr=True, simplex=True),
        "bp-osd-paper": BpOsd(iterations=1000, scaling=0),
        "local-matching": LocalMatching(),
        "ssf-pal-paper": PaperSmallSetFlip(pal_rounds=20),
        "tailored-paper": TailoredClusters(),
        "xcube-paper": XCubeClusters(),
        "xcube-iterated-paper": XCubeClusters(rematches=5),
    }


def decoder_name(spelling: str) -> str:
    """The name of our decoder or sinter's that is spelled so, or an `InputError` that lists the names."""
    names = [*sinter_decoders(), *STOCK_NAMES]
    if ":" in spelling and find_choice(spelling.partition(":")[0], names):
        raise InputError(
            f"'{spelling}' has a threshold, but only sweeps and sinter can discard shots; give the name alone. "
            "'demforge predict --gap_out' writes each shot's gap"
        )
    if (name := find_choice(spelling, names)) is None:
        raise InputError(
            f"unknown decoder '{spelling}'{suggestion(spelling, names)}; the decoders are {', '.join(names)}"
        )
    return name


def decoder_named(name: str, *, gaps: bool = False) -> Decoder:
    """The decoder that `decoder_name` finds. With `gaps` it must give them."""
    name = decoder_name(name)
    decoder = Stock(name) if name in STOCK_NAMES else sinter_decoders()[name]
    if gaps and not decoder.gives_gaps:
        raise no_gap(f"'{name}'")
    return decoder


def decoder_for(
    decoder: str | Decoder, source: stim.Circuit | stim.DetectorErrorModel | ErrorModel, *, gaps: bool = False
) -> Decoder:
    """A decoder to compile for the `ErrorModel` of `source`. That has no `^`, so one that reads them keeps its own."""
    chosen = decoder_named(decoder, gaps=gaps) if isinstance(decoder, str) else decoder
    if isinstance(chosen, Postselected):
        raise InputError("a Postselected decoder is for sinter; pass the decoder inside it, and ask for gaps=True")
    if isinstance(source, ErrorModel) or not isinstance(chosen, Stock | BeliefMatching):
        return chosen
    if isinstance(source, stim.Circuit):
        with contextlib.suppress(ValueError):  # As under sinter, a model that Stim cannot split goes on whole.
            source = source.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
    return _WithSplits(chosen, derive_dem(source))


@dataclass(frozen=True, eq=False)
class _WithSplits(Decoder):
    decoder: Decoder
    dem: stim.DetectorErrorModel

    def compile_decoder_for_dem(
        self, *, dem: stim.DetectorErrorModel | ErrorModel, gaps: bool = False
    ) -> CompiledDecoder:
        return self.decoder.compile_decoder_for_dem(dem=self.dem, **({"gaps": True} if gaps else {}))

    def _require_gaps(self) -> None:
        self.decoder._require_gaps()

    def _prepare(self, model: ErrorModel) -> Predictor:
        return self.decoder._prepare(model)
