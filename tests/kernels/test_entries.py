import importlib
import inspect
import re

import pytest

from stabenc.kernels.entries import bundles, examples_of, name_of, named, signature_of, table
from stabenc.kernels.jit import Kernel, PartKernel
from tests.import_graph import MODULES, import_graph

LISTED = [name for bundle in bundles() for name in bundle.kernels]


def test_every_kernel_with_machine_code_of_its_own_is_listed_once():
    modules = map(importlib.import_module, import_graph().predecessors("stabenc.kernels.jit"))
    kernels = {each for module in modules for each in vars(module).values() if isinstance(each, Kernel)}
    entries = [name_of(each) for each in kernels if each.role != "helper" or isinstance(each, PartKernel)]
    assert sorted(LISTED) == sorted(entries)


@pytest.mark.parametrize("name", LISTED)
def test_a_type_is_listed_for_each_argument_and_each_field(name):
    assert len(examples_of(signature_of(name))) == len(inspect.signature(named(name).function).parameters)


def test_every_listed_tuple_is_used():
    signatures = [*map(signature_of, LISTED), *table()["tuples"].values()]
    assert set(table()["tuples"]) <= set(" ".join(signatures).split())


def test_every_need_is_asked_for():
    callers = [MODULES[module].read_text() for module in import_graph().predecessors("stabenc.kernels.ahead")]
    assert {bundle.need for bundle in bundles()} - {None} <= set(re.findall(r'"([a-z ]+)"', "".join(callers)))
