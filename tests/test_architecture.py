"""Imports point only up the table in docs/architecture.md, and the checkers know nothing of what they check."""

import ast
import re

import pytest

from tests.conftest import ROOT

TABLE = re.findall(r"^\| (`.+?`) \|", (ROOT / "docs" / "architecture.md").read_text(), re.MULTILINE)
LEVEL = {package: level for level, row in enumerate(TABLE) for package in re.findall(r"`(\w+)`", row)}
PACKAGES = sorted(path.parent.name for path in (ROOT / "stabenc").glob("*/__init__.py"))


def imports_in(source, package):
    """Every module that is imported as the code runs, in any spelling."""
    tree = ast.parse(source)
    tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ".".join(
                filter(None, [*package.split(".")[: None if node.level == 1 else 1 - node.level], node.module])
            )
            yield from (f"{base if node.level else node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Constant) and re.fullmatch(r"stabenc(\.\w+)+\.?", str(node.value)):
            yield node.value


def imported_by(package):
    for path in (ROOT / "stabenc" / package).rglob("*.py"):
        yield from imports_in(path.read_text(), ".".join(path.parent.relative_to(ROOT).parts))


@pytest.mark.parametrize(
    "line",
    [
        "import stabenc.search.beam as b",
        "from stabenc import search",
        "from ..search import beam",
        "f('stabenc.search')",
    ],
)
def test_every_spelling_of_an_import_is_seen(line):
    assert any(name.startswith("stabenc.search") for name in imports_in(line, "stabenc.verifier"))


@pytest.mark.parametrize("package", PACKAGES)
def test_imports_point_up_the_table(package):
    ours = [name.split(".") for name in imported_by(package) if name.split(".")[0] == "stabenc"]
    modules = {path.stem for path in (ROOT / "stabenc").glob("*.py")}
    assert [
        name for name in ours if len(name) == 1 or name[1] not in modules and LEVEL.get(name[1], 99) > LEVEL[package]
    ] == []


@pytest.mark.parametrize("package", ["verifier", "faults"])
def test_the_checkers_read_no_files_and_share_nothing_with_synthesis(package):
    barred = tuple(f"stabenc.{name}" for name in ("formats", "gf2.reduction", "circuits.gates"))
    assert [name for name in imported_by(package) if name.startswith(barred)] == []


def test_encoding_does_not_load_batches():
    assert [
        name for name in imports_in((ROOT / "stabenc/cli/encode.py").read_text(), "stabenc.cli") if "batch" in name
    ] == []
