"""Stim circuits for quantum codes, a compiler for their error models, and fast decoders.

These are the names that a first script needs. Each loads its package when it is first used.

>>> import demforge
>>> circuit = demforge.memory_circuit(demforge.bb_code("bb72"), noise=demforge.Noise("uniform", p=0.001))
>>> shots = circuit.compile_detector_sampler(seed=1).sample(10, bit_packed=True)
>>> demforge.predict(circuit, shots, decoder="relay-osd").predictions.shape
(10, 2)
"""

import importlib as _importlib
import typing as _typing

from .core.version import VERSION as _VERSION

__version__ = _VERSION

__all__ = [
    "BivariateBicycleCode",
    "ColourCode",
    "CoprimeBicycleCode",
    "CssCode",
    "GeneralisedBicycleCode",
    "HypergraphProductCode",
    "InputError",
    "LiftedProductCode",
    "Noise",
    "RotatedSurfaceCode",
    "TailoredCode",
    "TricycleCode",
    "TrivariateBicycleCode",
    "TwoBlockGroupAlgebraCode",
    "XCubeCode",
    "add_noise",
    "bb_code",
    "circuits",
    "cli",
    "compile_model",
    "core",
    "decoders",
    "dem_tools",
    "distance",
    "estimate",
    "gate_circuit",
    "measurement_circuit",
    "memory_circuit",
    "plot_statistics",
    "predict",
    "read_statistics",
    "read_stim_file",
    "sinter_decoders",
    "studies",
    "subsystem_hyperbolic_code",
    "subsystem_planar_code",
    "subsystem_toric_code",
    "sweep",
]

if _typing.TYPE_CHECKING:
    from . import circuits, cli, core, decoders, dem_tools, studies
    from .circuits import (
        BivariateBicycleCode,
        ColourCode,
        CoprimeBicycleCode,
        CssCode,
        GeneralisedBicycleCode,
        HypergraphProductCode,
        LiftedProductCode,
        Noise,
        RotatedSurfaceCode,
        TailoredCode,
        TricycleCode,
        TrivariateBicycleCode,
        TwoBlockGroupAlgebraCode,
        XCubeCode,
        add_noise,
        bb_code,
        gate_circuit,
        measurement_circuit,
        memory_circuit,
        subsystem_hyperbolic_code,
        subsystem_planar_code,
        subsystem_toric_code,
    )
    from .core import InputError, read_stim_file
    from .decoders import predict, sinter_decoders
    from .dem_tools import compile_model
    from .studies import distance, estimate, plot_statistics, read_statistics, sweep
else:  # A type checker that saw `__getattr__` would accept any misspelt name.
    _HOMES = {
        "circuits": (
            "BivariateBicycleCode",
            "ColourCode",
            "CoprimeBicycleCode",
            "CssCode",
            "GeneralisedBicycleCode",
            "HypergraphProductCode",
            "LiftedProductCode",
            "Noise",
            "RotatedSurfaceCode",
            "TailoredCode",
            "TricycleCode",
            "TrivariateBicycleCode",
            "TwoBlockGroupAlgebraCode",
            "XCubeCode",
            "add_noise",
            "bb_code",
            "gate_circuit",
            "measurement_circuit",
            "memory_circuit",
            "subsystem_hyperbolic_code",
            "subsystem_planar_code",
            "subsystem_toric_code",
        ),
        "core": ("InputError", "read_stim_file"),
        "decoders": ("predict", "sinter_decoders"),
        "dem_tools": ("compile_model",),
        "studies": ("distance", "estimate", "plot_statistics", "read_statistics", "sweep"),
        "cli": (),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name == home or name in names:
                package = _importlib.import_module(f"{__name__}.{home}")
                return globals().setdefault(name, package if name == home else getattr(package, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*__all__, *globals()})
