"""The shape of the tree: which folder may import which, and through which modules."""

import ast
import graphlib
import tomllib

import pytest

from support import ROOT

MAY_IMPORT = {
    "core": set(),
    "circuits": {"core"},
    "dem_tools": {"core"},
    "decoders": {"core", "dem_tools"},
    "studies": {"core", "circuits", "dem_tools", "decoders"},
    "cli": {"core", "circuits", "dem_tools", "decoders", "studies"},
}
MOST_FILES = 18
SOURCES = {
    path.relative_to(ROOT).with_suffix("").parts: path.read_text(encoding="utf-8")
    for package in MAY_IMPORT
    for path in sorted((ROOT / package).rglob("*.py"))
}
FOLDERS = {module[:-1] for module in SOURCES}


def imported(module, text, known):
    """The modules of ours that a text imports anywhere, as paths. A package stands for its `__init__`."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            paths = [tuple(name.name.split(".")[1:]) for name in node.names if name.name.split(".")[0] == "demforge"]
        elif isinstance(node, ast.ImportFrom):
            parts = tuple(node.module.split(".")) if node.module else ()
            if not node.level and parts[0] != "demforge":
                continue
            start = module[: max(len(module) - node.level, 0)] + parts if node.level else parts[1:]
            below = [(*start, name.name) for name in node.names]
            paths = [path if path in known or (*path, "__init__") in known else start for path in below]
        else:
            continue
        yield from (path if path in known else (*path, "__init__") for path in paths)


def violations(sources):
    graph = {}
    for module, text in sources.items():
        for other in imported(module, text, sources):
            here, there, line = module[:-1], other[:-1], f"{'/'.join(module)} imports {'/'.join(other)}"
            if other[0] != module[0] and other[0] not in MAY_IMPORT[module[0]]:
                yield f"against the layers: {line}"
            for depth, name in enumerate(other):
                if name.startswith("_") and name != "__init__" and here[:depth] != other[:depth]:
                    yield f"private: {line}"
            # A package's loose modules may lie above or below its subpackages, so each counts on its own.
            source, target = (path if len(path) == 2 else path[:2] for path in (module, other))
            if there and source != target:
                graph.setdefault(source, set()).add(target)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield f"circle: {' <- '.join(map('/'.join, error.args[1]))}"


def test_imports_keep_to_the_design():
    assert list(violations(SOURCES)) == []


@pytest.mark.parametrize(
    ("module", "line", "rule"),
    [
        ("core/gf2", "from ..circuits import Noise", "against the layers"),
        ("circuits/noise/models", "def late():\n    import demforge.dem_tools.model.shots", "against the layers"),
        ("dem_tools/model/shots", "from ... import circuits", "against the layers"),
        ("core/gf2", "import demforge", "against the layers"),
        ("decoders/relay/_general", "from ..bp._sweep import sweep", "private"),
        ("decoders/relay/_general", "from ..bp import _sweep", "private"),
        ("studies/sweeps/_spec", "from demforge.core._errors import InputError", "private"),
        ("circuits/__init__", "from .bicycle._code import BivariateBicycleCode", "private"),
        ("dem_tools/model/shots", "from ..graphs.edges import Edges", "circle"),
        ("decoders/bp/graph", "from ..registry import decoder_named", "circle"),
    ],
)
def test_a_broken_rule_is_found(module, line, rule):
    path = tuple(module.split("/"))
    sources = dict.fromkeys(SOURCES, "") | {key: text for key, text in SOURCES.items() if key[0] == path[0]}
    sources[path] += f"\n{line}\n"
    assert any(found.startswith(rule) for found in violations(sources))


def test_each_folder_is_small_and_states_its_job():
    for folder in FOLDERS:
        assert sum(module[:-1] == folder for module in SOURCES) <= MOST_FILES, folder
        assert ast.get_docstring(ast.parse(SOURCES[(*folder, "__init__")])), folder


def test_each_folder_is_installed_and_in_the_manual():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert set(listed) == {"demforge", *(".".join(("demforge", *folder)) for folder in FOLDERS)}
    tree = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert [folder for folder in FOLDERS if f"{folder[-1]}/" not in tree] == []
