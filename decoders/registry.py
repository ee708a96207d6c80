"""The decoders by name. sinter merges statistics by name, so a name stands for one fixed algorithm.

# Decoders by name

- `relay-correlated`: Vectorised relay BP on the detectors of both bases. It takes any model.
- `relay-ensemble`: Many such runs, with their solutions weighed. The most accurate. It takes any model.
- `relay-window`: `relay-correlated` in a sliding window. It takes models with an order in time.
- `relay-osd`: That BP on each basis alone, with ordered statistics for the shots that it leaves. It takes any model.
- `symatch-relay`: The same, but those shots are matched on symmetries, with weights from its posteriors. It takes
  matchable models.
- `symatch`: PyMatching on the compiled model, with fixed weights. It takes matchable models.
- `symatch-bp`, `-simplex`, `-lr` and more: Its variants. It takes matchable models; for `-lr`, bicycle codes.
- `gauge-merged`: PyMatching after merging gauge detectors. With no gauge tags it is plain matching. It takes models
  that are matchable once merged.
- `tailored`, `tailored-correlated`, `tailored-bp`: Matching on rows and columns, for biased noise. It takes surface
  codes with coordinates.
- `xcube`, `xcube-iterated`, `xcube-bp`: Matching on planes. It takes X-cube codes.
- `ssf`, `ssf-pal`, `bp-ssf`, `bp-ssf-pal`: Small-set-flip and projection along a line. It takes product codes with
  perfect measurements.
- `bp-osd`: ldpc's min-sum BP (100 iterations, scaled by 0.9) and OSD-0. It takes any model.
- `belief-matching`: The beliefmatching package (20 iterations of product-sum BP). It takes models whose hyperedges
  split into edges.

`relay-ensemble` has one setting, `members`: the most runs that a shot in doubt gets, 64 by default. With more, a shot
must also be clearer to stop early.

To compare with a paper, use its own algorithm, which is usually slower or less accurate:

- `symatch-bp-paper`, and the same after `-bp-simplex`, `-bp-lr` and `-bp-lr-simplex`; `bp-osd-paper`: With the BP of
  Sahay, Williamson and Brown.
- `local-matching`: Matching among each defect's 20 nearest, for matchable models.
- `tailored-paper`: Algorithms 1 to 3 of Tuckett et al.
- `xcube-paper`, `xcube-iterated-paper`: The weights, clusters and corrections of Brown and Williamson.
- `ssf-pal-paper`: Algorithm 4 of Stambler, Krishna and Beverland.

`demforge inspect --in FILE` lists those that suit a model. An unsuitable model raises `ValueError` when the decoder is
compiled, and the message names one that would work.

`relay-correlated`, `relay-ensemble`, `relay-window`, `belief-matching` and the `tailored` decoders use the correlations
of Y errors. The others decode each basis on its own. A decoder that would ignore a model's heralds warns.

Each worker compiles each task once. The first use on a machine also compiles the kernels, in about half a minute. They
are kept on disk under a digest of the sources, the CPU model and the compiler, so unlike nodes can share a folder. An
entry that is damaged, or that a full disk cannot hold, is compiled again. If the installation is read-only and you have
no writable home folder, set `NUMBA_CACHE_DIR`, or each process will compile them again.

# Files of shots

The formats of `demforge predict` are Stim's: `01` (the default), `b8`, `r8`, `ptb64`, `hits` and `dets`. Without `--in`
and `--out` it works in a pipe. The number of shots that BP left goes to standard error. Shots that the model cannot
produce are refused. `--gap_out FILE` also writes how sure the decoder is of each shot.

`predict` and `exhaust` also take sinter's `pymatching`, `pymatching-correlated`, `fusion_blossom` and `vacuous`, and
`tesseract` with its package's default settings. As under sinter, a circuit is split into edges by Stim, and a model by
its own `^`. If a hyperedge remains, which those matchers would drop, the model is refused.

For many batches, call `compile_decoder_for_dem(dem=...)` once and then its `decode(shots)`. Shots may be bit-packed or
boolean. **Predictions are always bit-packed**: compare them with packed flips, or unpack them with
`np.unpackbits(decoding.predictions, axis=1, count=circuit.num_observables, bitorder="little")`.
"""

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
