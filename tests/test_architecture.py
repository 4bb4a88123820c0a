"""Imports point only up the table in docs/architecture.md, and the checkers know nothing of what they check."""

import re
from collections import Counter

import networkx
import pytest

from tests.conftest import ROOT
from tests.import_graph import MODULES, import_graph, imports_in

TABLE = re.findall(r"^\| `([\w/]+)` \|", (ROOT / "docs" / "architecture.md").read_text(), re.MULTILINE)
PACKAGES = [f"stabenc.{folder.replace('/', '.')}" for folder in TABLE]


def is_within(module, package):
    return f"{module}.".startswith(f"{package}.")


def level_of(module):
    """That of the innermost package in the table. One that only holds packages comes before all."""
    holders = [package for package in PACKAGES if is_within(module, package)]
    return PACKAGES.index(max(holders, key=len)) if holders else -1


@pytest.mark.parametrize(
    "line",
    [
        "import stabenc.build.search.beam as b",
        "from stabenc.build import search",
        "from ..build.search import beam",
        "if TYPE_CHECKING:\n    from stabenc.build.search.beam import beam_search",
        "def f():\n    from stabenc.build.search.beam import beam_search",
        "f('stabenc.build.search')",
        "f(f'stabenc.build.search.{name}')",
    ],
)
def test_every_spelling_of_an_import_is_seen(line):
    assert any(is_within(name, "stabenc.build.search") for name in imports_in(line, "stabenc.verifier"))


def test_the_table_has_every_package():
    folders = {path.parent.name for path in (ROOT / "stabenc").glob("*/__init__.py")}
    assert folders == {folder.partition("/")[0] for folder in TABLE} and MODULES.keys() >= set(PACKAGES)


def test_imports_point_up_the_table():
    edges = [edge for edge in import_graph().edges if edge[0] != "stabenc.__main__"]
    assert [(module, other) for module, other in edges if level_of(other) > level_of(module)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert [group for group in networkx.strongly_connected_components(import_graph()) if len(group) > 1] == []


def test_no_module_imports_the_public_names():
    assert list(import_graph().predecessors("stabenc")) == []


@pytest.mark.parametrize("package", ["stabenc.verifier", "stabenc.faults"])
def test_the_checkers_read_no_files_and_share_nothing_with_synthesis(package):
    barred = ("stabenc.formats", "stabenc.gf2.reduction", "stabenc.circuits.gates")
    imported = {other for module, other in import_graph().edges if is_within(module, package)}
    assert imported and [name for name in imported if name.startswith(barred)] == []


def test_nothing_that_builds_circuits_uses_the_verifiers_frame_tracker():
    users = import_graph().predecessors("stabenc.circuits.frame_tracker")
    assert [name for name in users if name.startswith(("stabenc.build", "stabenc.devices"))] == []


def test_no_two_classes_share_a_name():
    sources = (path.read_text("utf-8") for path in (ROOT / "stabenc").rglob("*.py"))
    names = Counter(name for source in sources for name in re.findall(r"^class _?(\w+)", source, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_encoding_does_not_load_batches():
    assert [name for name in import_graph()["stabenc.cli.encode"] if is_within(name, "stabenc.batch")] == []
