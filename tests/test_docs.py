"""Runs the examples of each page, in order, in an empty folder."""

import os
import pathlib
import re
import subprocess
import sys

import pytest

from support import ROOT

BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if BLOCK.search(page.read_text("utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    environment = os.environ | {"PATH": f"{pathlib.Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if "scripts/" in code or "pip install" in code:  # These install software, or run this very test.
            continue
        command = ["bash", "-euo", "pipefail", "-c", code] if language == "sh" else [sys.executable, "-c", code]
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert result.returncode == 0, f"{code}\n{result.stderr}"


def test_the_reference_is_that_of_the_code():
    result = subprocess.run([sys.executable, ROOT / "scripts" / "write_reference.py", "--check"], capture_output=True)
    assert result.returncode == 0, result.stderr.decode()


def anchors(page):
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_every_link_leads_somewhere_and_every_page_is_linked():
    pages, reached = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")], set()
    for page in pages:
        for path, anchor in re.findall(r"\]\(((?:[\w/.]+\.(?:md|png))?)(?:#([\w-]+))?\)", page.read_text("utf-8")):
            reached.add(target := (page.parent / path).resolve() if path else page)
            assert target.exists() and (not anchor or anchor in anchors(target)), (page.name, path, anchor)
    assert {*pages[1:], *ROOT.glob("docs/*.png")} <= reached
