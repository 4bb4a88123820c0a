"""What release 0.1 (commit 56bda96) offered and wrote. The fixtures were made by that release, and are never remade."""

import inspect
import json

import pytest

import stabenc
from stabenc.cli.arguments import build_parser
from tests.conftest import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
RELEASED = json.loads((FIXTURES / "interface_0_1.json").read_text())
WIDENED = {("to_device", "objective")}  # Its default now follows the device.


def assert_takes(name, function, released):
    now = [each for each in inspect.signature(function).parameters.values() if each.name[0] != "_"]
    by_name = {each.name: each for each in now}
    for position, (argument, kind, default) in enumerate(released):
        found = by_name.pop(argument)
        assert found.kind.name == kind and (kind != "POSITIONAL_OR_KEYWORD" or now[position] is found)
        assert default is None or repr(found.default) == default or (name, argument) in WIDENED
    assert all(each.default is not each.empty for each in by_name.values())


@pytest.mark.parametrize("name", RELEASED["names"])
def test_names_attributes_and_arguments(name):
    found, released = getattr(stabenc, name), RELEASED["names"][name]
    assert name in stabenc.__all__
    assert set(released.get("attributes", ())) <= {*dir(found), *getattr(found, "__dataclass_fields__", ())}
    if "parameters" in released:
        assert_takes(name, found, released["parameters"])
    for method, parameters in released.get("methods", {}).items():
        assert_takes(method, getattr(found, method), parameters)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags_and_their_choices(command):
    (commands,) = (action.choices for action in build_parser()._actions if action.dest == "command")
    flags = {flag: action.choices for action in commands[command]._actions for flag in action.option_strings}
    for flag, choices in RELEASED["flags"][command].items():
        assert flags[flag] is None or set(choices) <= set(flags[flag])


@pytest.mark.parametrize("path", sorted((FIXTURES / "exports_0_1").iterdir()), ids=lambda path: path.name)
def test_exported_circuits_still_verify(cli, path):
    done = cli("verify", "five" if path.name.startswith("five") else "repetition:3", path, "--json")
    states = {"encoder": None, "helpers": None, "zero": "zero", "sycamore": "plus", "pinned_plus": "zero"}
    assert done.status == 0 and json.loads(done.out)["state"] == states[path.stem.partition("-")[2]]
    assert ("calls its state plus" in done.err) == ("pinned" in path.name)
