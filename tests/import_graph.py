"""Which of stabenc's modules import which: at the top, inside functions, for type checkers, or by name."""

import ast
import re
from functools import cache

import networkx

from tests.conftest import ROOT

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "stabenc").rglob("*.py"))
}


def imports_in(source, package, by_name=True):
    """A string such as "stabenc.cli." counts as importing every module that starts so."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package.rsplit(".", node.level - 1)[0] if node.level else None
            base = ".".join(filter(None, [above, node.module]))
            yield from (f"{base}.{each.name}" if f"{base}.{each.name}" in MODULES else base for each in node.names)
        elif by_name and isinstance(node, ast.Constant) and re.fullmatch(r"stabenc(\.\w+)+\.?", str(node.value)):
            yield from (name for name in MODULES if name == node.value or name.rpartition(".")[0] + "." == node.value)


@cache
def import_graph(by_name=True):
    graph = networkx.DiGraph()
    graph.add_nodes_from(MODULES)
    for module, path in MODULES.items():
        package = ".".join(path.parent.relative_to(ROOT).parts)
        imported = imports_in(path.read_text("utf-8"), package, by_name)
        graph.add_edges_from((module, other) for other in imported if other in MODULES and other != module)
    return graph


def reachable(graph, module):
    return {module, *networkx.descendants(graph, module)}
