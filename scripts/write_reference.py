"""Writes docs/reference from the parser and the docstrings. With --check, it fails if those pages are stale."""

import argparse
import ast
import dataclasses
import importlib
import inspect
import re
import sys
from collections import Counter
from pathlib import Path

import demforge
from demforge.cli._main import build_parser

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "<!-- Written by scripts/write_reference.py. Change the code, and run that. -->"
TOPICS = {
    "inputs": ("Files, flags and limits", "core/files core/matrices circuits/catalog core/limits.py"),
    "codes": (
        "Codes",
        "circuits/css circuits/bicycle circuits/blocks circuits/product circuits/subsystem circuits/lattices "
        "studies/distances",
    ),
    "circuits": (
        "Circuits and noise",
        "circuits/experiments circuits/gauging circuits/orders circuits/writing circuits/noise",
    ),
    "models": ("Compiled models", "dem_tools/compiler dem_tools/gauge"),
    "decoders": (
        "Decoders",
        "decoders/registry.py decoders/contract decoders/matching/gaps.py decoders/_matrix_decoder.py decoders/window "
        "studies/soft decoders/symatch decoders/matching/local.py decoders/tailored decoders/xcube decoders/ssf",
    ),
    "studies": (
        "Sweeps, estimates and figures",
        "studies/sweeps studies/estimates studies/counts studies/statistics studies/fits studies/figures",
    ),
}
"""Each page has the docstrings of these packages and modules, from their first heading on."""


def pages():
    bodies = {"commands": ("Commands", _commands()), "python": ("Python", _python())}
    bodies |= {name: (title, map(_topic, paths.split())) for name, (title, paths) in TOPICS.items()}
    return {
        ROOT / "docs" / "reference" / f"{name}.md": "\n\n".join([f"# {title}", NOTICE, *blocks]) + "\n"
        for name, (title, blocks) in bodies.items()
    }


def _topic(path):
    source = ROOT / path if path.endswith(".py") else ROOT / path / "__init__.py"
    text = ast.get_docstring(ast.parse(source.read_text("utf-8")))
    return re.sub("^# ", "## ", text[text.index("\n# ") + 1 :], flags=re.MULTILINE)


def _commands():
    yield "Results go to standard output, and progress and warnings to standard error. Bad input exits with status 2."
    for parser in _subcommands(build_parser()):
        yield from _command(parser, "##")
        if families := _subcommands(parser):
            counts = Counter(line for family in families for line in _flags(family))
            shared = [line for line, count in counts.items() if count > len(families) / 3]
            yield "These flags are shared. A family's `--help` says which it takes."
            yield "\n".join(shared)
            for family in families:
                yield from _command(family, "###", without=shared)


def _command(parser, level, *, without=()):
    yield f"{level} `{parser.prog}`"
    yield parser.description
    yield "\n".join(f"    {line.strip()}" for line in parser.epilog.splitlines()[1:])
    if flags := [line for line in _flags(parser) if line not in without]:
        yield "\n".join(flags)


def _subcommands(parser):
    groups = (action.choices.values() for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    return [each for group in groups for each in group]


def _flags(parser):
    for action in parser._actions:
        if action.help != argparse.SUPPRESS and not isinstance(
            action, argparse._SubParsersAction | argparse._HelpAction
        ):
            value = (
                ""
                if action.nargs == 0
                else action.metavar or "|".join(map(str, action.choices or [action.dest.upper()]))
            )
            words = " ".join(filter(None, [*action.option_strings[:1], value]))
            yield f"- `{words}`{' (required)' * action.required}: {(action.help or '').replace('%%', '%')}"


def _python():
    yield "The names marked * can also be imported from `demforge` itself."
    for name in ("circuits", "dem_tools", "decoders", "studies", "core", "cli"):
        package = importlib.import_module(f"demforge.{name}")
        yield f"## `demforge.{name}`"
        for member in sorted(package.__all__, key=str.lower):
            value = getattr(package, member)
            yield f"### `{member}`" + " *" * (member in demforge.__all__)
            if signature := _signature(value):
                yield f"`{member}{signature}`"
            if callable(value):
                yield re.sub(r"^(>>> .*?)(?=\n\n|\Z)", r"```pycon\n\1\n```", inspect.getdoc(value), flags=re.M | re.S)
            if inspect.isclass(value) and (members := _members(value)):
                yield "\n".join(members)


def _signature(value):
    """Without the types, which each release of Python and NumPy spells in its own way."""
    if not callable(value) or (inspect.isclass(value) and issubclass(value, BaseException)):
        return ""
    signature = inspect.signature(value)
    parameters = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name != "self" and not each.name.startswith("_")
    ]
    return str(signature.replace(parameters=parameters, return_annotation=signature.empty))


def _members(kind):
    fields = {each.name for each in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    (definition,) = ast.parse(inspect.getsource(kind)).body
    lines = []
    for node, after in zip(definition.body, [*definition.body[1:], None], strict=True):
        if isinstance(node, ast.FunctionDef):
            name, text = node.name, ast.get_docstring(node)
            name += (
                _signature(value) if inspect.isroutine(value := getattr(kind, name, None)) and callable(value) else ""
            )
        elif isinstance(node, ast.AnnAssign) and node.target.id in fields:
            name, text = node.target.id, after.value.value if isinstance(after, ast.Expr) else None
        else:
            continue
        if not name.startswith("_") and (text or name in ("n", "k") or "(" in name):
            summary = " ".join((text or "").partition(">>>")[0].split())
            lines.append(f"- `{name}`" + f": {summary}" * bool(summary))
    return lines


def main():
    stale = {path: text for path, text in pages().items() if not path.exists() or path.read_text("utf-8") != text}
    if "--check" in sys.argv[1:]:
        return f"stale: {', '.join(path.name for path in stale)}; run scripts/write_reference.py" if stale else 0
    for path, text in stale.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
