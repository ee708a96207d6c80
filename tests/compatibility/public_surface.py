"""Lists what programs may rely on. Run it to add what is new to `public.txt`, from which no line is ever removed."""

import argparse
import dataclasses
import importlib
import inspect
import pathlib

import demforge
from demforge.circuits.noise.models import MODELS
from demforge.cli._main import build_parser
from demforge.decoders import sinter_decoders

PATH = pathlib.Path(__file__).with_name("public.txt")


def surface():
    lines = {f"noise {name}" for name in MODELS} | set(_flags(build_parser()))
    for name, decoder in sinter_decoders().items():
        lines |= {f"decoder {name} {setting}" for setting in (type(decoder).__name__, *_settings(decoder))}
    lines |= {f"demforge.{name}" for name in (*demforge.__all__, "__version__")}
    for package in ("core", "circuits", "dem_tools", "decoders", "studies", "cli"):
        module = importlib.import_module(f"demforge.{package}")
        for name in module.__all__:
            lines |= set(_names(f"{package}.{name}", getattr(module, name)))
    return lines


def _settings(value, prefix=""):
    """A name stands for one algorithm, so its settings are promised too."""
    for field in dataclasses.fields(value):
        own = getattr(value, field.name)
        yield from (
            _settings(own, f"{field.name}.") if dataclasses.is_dataclass(own) else [f"{prefix}{field.name}={own}"]
        )


def _flags(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for child in action.choices.values():
                yield from _flags(child)
        elif action.dest != "help":
            yield f"{parser.prog} {' '.join(action.option_strings) or action.metavar}"


def _names(name, value):
    if inspect.isclass(value) and issubclass(value, Exception):
        yield name
        return
    parameters = [each for each in inspect.signature(value).parameters.values() if not each.name.startswith("_")]
    positional = [each.name for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    yield from (f"{name}({', '.join(positional[:count])})" for count in range(len(positional) + 1))
    yield from (f"{name}({each.name}=)" for each in parameters if each.kind == each.KEYWORD_ONLY)
    if inspect.isclass(value):
        own = [base for base in value.__mro__ if base.__module__.startswith("demforge")]
        for member in {key for base in own for key in (*vars(base), *vars(base).get("__annotations__", ()))}:
            if not member.startswith("_"):
                found = getattr(value, member, None)
                yield from _names(f"{name}.{member}", found) if inspect.isfunction(found) else [f"{name}.{member}"]


if __name__ == "__main__":
    earlier = PATH.read_text().splitlines() if PATH.exists() else []
    PATH.write_text("".join(line + "\n" for line in sorted(surface().union(earlier))))
