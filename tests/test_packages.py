"""The front door, and what holds for every package's public names."""

import doctest
import importlib
import importlib.metadata
import pkgutil

import pytest

import demforge
from support import run_tool

PACKAGES = ["core", "circuits", "dem_tools", "decoders", "studies", "cli"]


@pytest.mark.parametrize("package", PACKAGES)
def test_public_names_have_examples_and_all_examples_run(package):
    top = importlib.import_module(f"demforge.{package}")
    assert [name for name in top.__all__ if ">>>" not in getattr(top, name).__doc__] == []
    for found in pkgutil.walk_packages(top.__path__, f"{top.__name__}."):
        assert doctest.testmod(importlib.import_module(found.name)).failed == 0


@pytest.mark.parametrize(
    ("code", "heavy"),
    [
        ("import demforge; dir(demforge)", "stim"),
        ("import demforge.cli; demforge.cli.main(['--help'])", "numpy"),
        ("from demforge import predict", "numba"),
    ],
)
def test_heavy_libraries_load_only_when_used(code, heavy):
    loaded = run_tool("python", "-c", f"{code}; import sys; print(*sys.modules)").decode().splitlines()[-1].split()
    assert "demforge" in loaded
    assert not {heavy, "galois", "ldpc", "matplotlib", "numba", "pymatching"} & set(loaded)


def test_the_front_door_gives_the_packages_own_objects():
    assert set(demforge.__all__) <= set(dir(demforge))
    packages = {name: importlib.import_module(f"demforge.{name}") for name in PACKAGES}
    own = packages | {name: getattr(package, name) for package in packages.values() for name in package.__all__}
    assert all(getattr(demforge, name) is own[name] for name in demforge.__all__)
    assert not hasattr(demforge, "memory_circut")
    assert doctest.testmod(demforge) == (0, 4)


def test_a_package_is_an_attribute_before_it_is_imported():
    assert run_tool("python", "-c", "import demforge; print(demforge.circuits.bb_code('gross').k)") == b"12\n"


@pytest.mark.parametrize("command", [("demforge",), ("python", "-m", "demforge"), ("python", "-m", "demforge.cli")])
def test_the_version_is_that_of_the_installation(command):
    assert run_tool(*command, "--version").decode().split() == ["demforge", importlib.metadata.version("demforge")]
    assert demforge.__version__ == importlib.metadata.version("demforge")
