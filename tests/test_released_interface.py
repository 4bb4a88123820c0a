"""What each release offered and wrote.

They are 0.1 (56bda96), 0.2 (0bbcc5a), 0.3 (d5a333d), 0.4 (d5d61a8), 0.5 (dc174fd) and 0.6 (7e38ff4). Each made its own
fixtures, never to be remade. Releases 0.3 and 0.4 export the same text as 0.2, and 0.5 adds the note of a frame.
"""

import inspect
import json
import shutil

import pytest

import stabenc
from stabenc.cli.arguments import build_parser
from tests.batch.running import untimed
from tests.conftest import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(FIXTURES.glob("interface_*.json"))}
WIDENED = {("to_device", "objective")}  # Its default now follows the device.


def assert_takes(name, function, released):
    now = [each for each in inspect.signature(function).parameters.values() if each.name[0] != "_"]
    by_name = {each.name: each for each in now}
    for position, (argument, kind, default) in enumerate(released):
        found = by_name.pop(argument)
        assert found.kind.name == kind and (kind != "POSITIONAL_OR_KEYWORD" or now[position] is found)
        assert default is None or repr(found.default) == default or (name, argument) in WIDENED
    assert all(each.default is not each.empty for each in by_name.values())


def of_every_release(section):
    return [(release, key) for release, interface in RELEASES.items() for key in interface[section]]


@pytest.mark.parametrize("release, name", of_every_release("names"))
def test_names_attributes_and_arguments(release, name):
    found, released = getattr(stabenc, name), RELEASES[release]["names"][name]
    assert name in stabenc.__all__
    assert set(released.get("attributes", ())) <= {*dir(found), *getattr(found, "__dataclass_fields__", ())}
    if "parameters" in released:
        assert_takes(name, found, released["parameters"])
    for method, parameters in released.get("methods", {}).items():
        assert_takes(method, getattr(found, method), parameters)


@pytest.mark.parametrize("release, command", of_every_release("flags"))
def test_flags_and_their_choices(release, command):
    (commands,) = (action.choices for action in build_parser()._actions if action.dest == "command")
    flags = {flag: action.choices for action in commands[command]._actions for flag in action.option_strings}
    for flag, choices in RELEASES[release]["flags"][command].items():
        assert flags[flag] is None or set(choices) <= set(flags[flag])


@pytest.mark.parametrize("path", sorted((FIXTURES / "exports_0_1").iterdir()), ids=lambda path: path.name)
def test_exported_circuits_still_verify(cli, path):
    done = cli("verify", "five" if path.name.startswith("five") else "repetition:3", path, "--json")
    states = {"encoder": None, "helpers": None, "zero": "zero", "sycamore": "plus", "pinned_plus": "zero"}
    assert done.status == 0 and json.loads(done.out)["state"] == states[path.stem.partition("-")[2]]
    assert ("calls its state plus" in done.err) == ("pinned" in path.name)


@pytest.mark.parametrize("path", sorted((FIXTURES / "exports_0_2").iterdir()), ids=lambda path: path.name)
def test_exported_checks_and_layouts_still_verify(cli, path):
    code, kind = path.stem.split("-")
    state, checks = {"checks": ("zero", 1), "placed_checks": ("plus", 3)}.get(kind, (None, 0))
    done = cli("verify", code, path, "--json", *(["--faults", 1] if state else []))
    facts = json.loads(done.out)
    assert (done.status, facts["state"], len(facts["checks"]), facts["warnings"]) == (0, state, checks, [])
    assert not facts["inputs_inferred"]


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("exports_*/surface-frame.*")), ids=lambda path: path.name)
def test_exported_frames_still_verify(cli, path):
    done = cli("verify", "surface:3", path, "--json", "--faults", 1, "--frame")
    facts = json.loads(done.out)
    assert (done.status, facts["state"], len(facts["checks"]), facts["warnings"]) == (0, "zero", 6, [])
    assert facts["frame"]


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("exports_*/bacon_shor-encoder.*")), ids=lambda path: path.name)
def test_exported_encoders_of_subsystem_codes_still_verify(cli, path):
    done = cli("verify", "bacon-shor:3", path, "--json")
    assert (done.status, json.loads(done.out)["inputs"]) == (0, [0])


@pytest.mark.filterwarnings("ignore:.*'(author|distance)':stabenc.StabencWarning")
@pytest.mark.parametrize("name", ["pairs.csv", "pairs.jsonl"])
def test_manifests_with_gates_and_rounds_still_ask_the_same(name):
    found = {
        record["name"]: (record["status"], record["method"], record.get("fault_distance", {}).get("upper"))
        for record in stabenc.run_batch([FIXTURES / "manifests_0_6" / name], workers=1)
    }
    assert found == {
        "h": ("verified", "given gate", 3),
        "cx": ("verified", "given gate", None),
        "round": ("verified", "given round", 2),
        "grow": ("verified", "given gate", None),
        "zero": ("verified", "given", 2),
    }


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted((FIXTURES / "couplers_0_2").iterdir()), ids=lambda path: path.name)
def test_coupler_files_still_give_their_device(path):
    placed = stabenc.to_device(stabenc.StabilizerCode(["ZZ"]), path, effort="quick", placement=[12, 13])
    assert len(placed.device.metadata.nx_graph.edges) == 5 and placed.expected_faults == pytest.approx(0.02)


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("results_0_*.jsonl")), ids=lambda path: path.name)
def test_results_still_open_whole(cli, tmp_path, path):
    assert cli("report", path, "-o", "r.csv").status == 0
    assert len((tmp_path / "r.csv").read_text().splitlines()) == len(path.read_text().splitlines()) + 1


@pytest.mark.slow
def test_a_resumed_batch_redoes_what_release_0_2_could_get_wrong(cli, tmp_path):
    shutil.copy(FIXTURES / "results_0_2_faults.jsonl", "r.jsonl")
    done = cli("batch", "steane", "eight", "--state", "zero", "--faults", 1, "--effort", "quick", "-o", "r.jsonl")
    assert done.status == 0 and "already done" not in done.err
    eight, steane = untimed(tmp_path / "r.jsonl")
    assert (steane["two_qubit"], eight["name"]) == (11, "eight") and eight["two_qubit"] > 18


@pytest.mark.slow
@pytest.mark.parametrize("release, kept", [("0_2", 3), ("0_3", 4)])
def test_a_resumed_batch_keeps_what_a_release_got_right(cli, tmp_path, release, kept):
    shutil.copy(FIXTURES / f"results_{release}.jsonl", "r.jsonl")
    shutil.copy(FIXTURES / "exports_0_2" / "steane-checks.stim", "checks.stim")
    (tmp_path / "wrong.stim").write_text("H 0\nCX 0 1\n")
    (tmp_path / "pairs.csv").write_text("code,circuit,state,faults\nsteane,checks.stim,zero,1\nfive,wrong.stim,,\n")
    assert f"{kept} were already done" in cli("batch", "five", "steane", "pairs.csv", "-o", "r.jsonl").err


@pytest.mark.slow
def test_a_resumed_batch_redoes_the_gates_rounds_and_distances_of_release_0_6(cli, tmp_path):
    shutil.copytree(FIXTURES / "manifests_0_6", tmp_path, dirs_exist_ok=True)
    shutil.copy(FIXTURES / "results_0_6.jsonl", "r.jsonl")
    done = cli("batch", "five", "bacon-shor:3", "pairs.csv", "-o", "r.jsonl", "--workers", 1)
    assert done.status == 0 and "7 verified; 2 were already done" in done.err and "not checked, since" not in done.err
