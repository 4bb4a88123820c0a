import shutil

import pytest

from stabenc.build.search.beam import beam_search
from stabenc.kernels.sources import digest_behind, modules_behind
from tests.conftest import ROOT
from tests.import_graph import import_graph, reachable


def test_every_import_of_every_module_is_found():
    graph = import_graph(by_name=False)
    for module in graph:
        assert modules_behind(module) == reachable(graph, module), module


@pytest.mark.parametrize(
    "changed, renews",
    [("build/search/beam.py", True), ("gf2/bits.py", True), ("kernels/compiler.py", True), ("cli/info.py", False)],
)
def test_a_kernel_is_renewed_by_just_what_it_imports(tmp_path, changed, renews):
    shutil.copytree(ROOT / "stabenc", tmp_path / "stabenc", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "stabenc" / changed).open("a") as file:
        file.write("CHANGED = 1\n")
    cached_as = beam_search.compiled.py_func.__qualname__
    assert cached_as.endswith(digest_behind("stabenc.build.search.beam", tmp_path)) != renews
