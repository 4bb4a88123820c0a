"""Each public docstring gives its arguments, its result and an example, and the examples are run."""

import doctest
import importlib
import inspect
import re

import pytest

import stabenc
from tests.import_graph import MODULES

SEARCHING = ("stabenc.build.encoders.optimize", "stabenc.build.states", "stabenc.devices")
NAMES = [name for name in stabenc.__all__ if name != "__version__"]


def public_functions():
    for name in NAMES:
        found = getattr(stabenc, name)
        members = inspect.getmembers(found, inspect.isroutine) if inspect.isclass(found) else [("", found)]
        for member, function in members:
            if not member.startswith("_") and str(getattr(function, "__module__", "")).startswith("stabenc."):
                yield pytest.param(function, id=f"{name}.{member}".rstrip("."))


def section(docstring, title):
    match = re.search(rf"^{title}:\n((?: .*\n?|\n)+)", docstring, re.MULTILINE)
    return match[1] if match else ""


def entries(docstring, title):
    return re.findall(r"^    \**(\w+):", section(docstring, title), re.MULTILINE)


def arguments_of(function):
    return [name for name in inspect.signature(function).parameters if name != "self" and not name.startswith("_")]


@pytest.mark.parametrize("function", list(public_functions()))
def test_a_function_gives_its_arguments_result_and_an_example(function):
    docstring = inspect.getdoc(function) or ""
    assert entries(docstring, "Args") == arguments_of(function)
    assert section(docstring, "Returns") or inspect.signature(function).return_annotation is None
    assert ">>>" in section(docstring, "Examples")


@pytest.mark.parametrize("name", [name for name in NAMES if inspect.isclass(getattr(stabenc, name))])
def test_a_class_gives_its_fields_and_an_example(name):
    found = getattr(stabenc, name)
    docstring = inspect.getdoc(found)
    if not issubclass(found, BaseException):
        assert set(arguments_of(found)) <= {*entries(docstring, "Args"), *entries(docstring, "Attributes")}
    properties = inspect.getmembers(found, lambda member: isinstance(member, property))
    assert [member for member, each in properties if not member.startswith("_") and not each.__doc__] == []
    assert ">>>" in section(docstring, "Examples")


@pytest.mark.parametrize(
    "module",
    [
        pytest.param(module, marks=[pytest.mark.slow] if module.startswith(SEARCHING) else [])
        for module, path in MODULES.items()
        if ">>>" in path.read_text("utf-8")
    ],
)
def test_examples(module, tmp_path, monkeypatch):
    """Each starts with nothing imported, in an empty folder, as a reader who pastes it would."""
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(importlib.import_module(module), globs={}, optionflags=doctest.ELLIPSIS)
    assert result.attempted and not result.failed
