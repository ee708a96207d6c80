"""Rules that hold across the packages."""

import ast
import doctest
import importlib
import pkgutil

import pytest

from support import ROOT, run_tool

MAY_IMPORT = {
    "core": set(),
    "circuits": {"core"},
    "dem_tools": {"core"},
    "decoders": {"core", "dem_tools"},
    "studies": {"core", "circuits", "dem_tools", "decoders"},
    "cli": {"core", "circuits", "dem_tools", "decoders", "studies"},
}


@pytest.mark.parametrize("package", [path.parent.name for path in sorted(ROOT.glob("*/__init__.py"))])
def test_imports_point_one_way(package):
    for path in (ROOT / package).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not (node.module or "").startswith("demforge"), path
                assert node.level < 2 or node.module.split(".")[0] in MAY_IMPORT[package], path


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_public_names_have_examples_and_all_examples_run(package):
    top = importlib.import_module(f"demforge.{package}")
    assert [name for name in top.__all__ if ">>>" not in getattr(top, name).__doc__] == []
    for found in pkgutil.iter_modules(top.__path__, f"{top.__name__}."):
        assert doctest.testmod(importlib.import_module(found.name)).failed == 0


@pytest.mark.parametrize(("package", "heavy"), [("cli", "numpy"), ("decoders", "numba")])
def test_heavy_libraries_load_only_when_used(package, heavy):
    loaded = run_tool("python", "-c", f"import sys, demforge.{package}; print(*sys.modules)").decode().split()
    assert f"demforge.{package}" in loaded
    assert not {heavy, "galois", "ldpc", "numba", "pymatching"} & set(loaded)
