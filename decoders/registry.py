"""The decoders by name. sinter merges statistics by name, so a name stands for one fixed algorithm."""

import difflib

from ..core import InputError
from ._base import Decoder
from ._belief_matching import BeliefMatching
from ._gauge_merged import GaugeMerged
from ._general import RelayOsd
from ._ldpc_baseline import BpOsd
from ._relay_correlated import RelayCorrelated
from ._relay_settings import PLAIN_BP, RelaySettings
from ._ssf import SmallSetFlip
from ._symatch import Symatch
from ._tailored import Tailored
from ._xcube import XCube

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
    }


def decoder_named(name: str) -> Decoder:
    """The decoder with this name, or an `InputError` that lists the names."""
    decoders = sinter_decoders()
    if name not in decoders:
        guess = "".join(f" (did you mean '{close}'?)" for close in difflib.get_close_matches(name, decoders, n=1))
        raise InputError(f"unknown decoder '{name}'{guess}; the decoders are {', '.join(decoders)}")
    return decoders[name]
