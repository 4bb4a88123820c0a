"""Messages name a flag on the command line, and an argument in Python."""

import argparse
import ast
import inspect
import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import cirq
import pytest

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify
from stabenc.base.options import LACKING, OPTIONS, argument_name, option, options_text, spelling_for
from stabenc.batch.jobs import Settings
from stabenc.batch.manifest_columns import COLUMNS
from stabenc.batch.resumable import settings_key
from stabenc.batch.together import can_go_together
from stabenc.build.search.control import Control
from stabenc.cli.arguments import build_parser
from stabenc.formats.codes.options import ReadKeywords

PACKAGE = Path(stabenc.__file__).parent
STEANE = stabenc.named_code("steane")
REPETITION = StabilizerCode(["ZZI", "IZZ"])
RELABELLED = "H 0 1 2\nCX 0 3 0 4 0 6 1 3 1 5 1 6 2 4 2 5 2 6"
PROJECTED = "RX 0 1 2\nMPP Z0*Z1 Z1*Z2"
T_GATE = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\nt q[0];\ncx q[0],q[1];\ncx q[0],q[2];'


def parameters(function):
    names = set(inspect.signature(getattr(stabenc, function)).parameters)
    return names | set(ReadKeywords.__annotations__) if "options" in names else names


def advised(message):
    """The keywords of the first advice in a message, evaluated."""
    keyword = r'\w+=(?:\[[^]]*\]|"[^"]*"|\w+)'
    return eval(f"dict({re.search(f'{keyword}(?:, {keyword})*', message)[0]})")


def refusal(function, *arguments, **keywords):
    with pytest.raises(StabencError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


@pytest.mark.parametrize(
    ("values", "flags", "python", "in_batch"),
    [
        ({"frame": ...}, "--frame", "frame=True", None),
        ({"state": "zero", "frame": ...}, "--state zero --frame", 'state="zero", frame=True', None),
        ({"layout": [3, 4, 5]}, "--layout 3,4,5", "qubits=[3, 4, 5]", None),
        ({"layout": ["4,5", "4,6"]}, "--layout '4,5 4,6'", 'qubits=["4,5", "4,6"]', None),
        ({"max_qubits": ...}, "--max-qubits", "Limits(max_qubits=...)", None),
        ({"code_format": "mtx"}, "--code-format mtx", 'format="mtx"', "a manifest's column 'code_format' set to mtx"),
        ({"gate": "", "blocks": 2}, "--gate --blocks 2", "verify_gate(..., blocks=2)", 'gate="", blocks=2'),
        ({"round": ...}, "--round", "verify_round(...)", "round=True"),
        ({"distance": ...}, "--distance", "fault_distance(...)", "distance=True"),
    ],
)
def test_spellings(values, flags, python, in_batch):
    for caller, expected in (("command", flags), ("run_batch", in_batch or python)):
        with spelling_for(caller):
            assert options_text(values) == expected
    assert options_text(values) == python


def test_every_option_is_a_real_flag():
    (commands,) = (each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    flags = {flag: each for parser in commands.choices.values() for flag, each in parser._option_string_actions.items()}
    with spelling_for("command"):
        for name, spelling in OPTIONS.items():
            assert (flags[option(name)].nargs == 0) == spelling.is_switch, name


def test_every_option_is_a_real_argument():
    for name, spelling in OPTIONS.items():
        if spelling.function is not None:
            assert (spelling.keyword or name) in parameters("run_batch" if spelling.is_call else spelling.function)
            assert spelling.function in stabenc.__all__


@pytest.mark.parametrize("function", LACKING)
def test_what_a_function_lacks_is_listed(function):
    homes = {
        "read_codes": ["read_code"],
        "run_batch": ["verify", "check_faults", "verify_gate", "fault_distance", "read_code"],
    }.get(function, ["verify"])
    taken = parameters(function)
    lacking = {name for name, each in OPTIONS.items() if each.function in homes and (each.keyword or name) not in taken}
    if function == "run_batch":
        lacking.add("qubits")  # Its argument of that name is the layout.
        assert lacking <= set(COLUMNS)
    assert set(LACKING[function]) == lacking


def sources():
    for path in sorted(PACKAGE.rglob("*.py")):
        if path.parent != PACKAGE / "cli":
            yield path.relative_to(PACKAGE).as_posix(), ast.parse(path.read_text("utf-8"))


def test_no_flag_is_written_by_hand():
    found = set()
    for name, tree in sources():
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                found |= {name} if re.search(r"(?<![-\w])--[a-z]", node.value) else set()
            elif isinstance(node, ast.JoinedStr):
                found |= {name} if re.search(r"(?<![-\w])--\{", ast.unparse(node)) else set()
    assert found == {"circuits/note_writing.py"}  # A note in an exported file is the same whoever asks for it.


def test_options_are_in_the_table_and_are_never_spelled_on_import():
    for name, tree in sources():
        functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
        in_functions = {node for each in functions for statement in each.body for node in ast.walk(statement)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("option", "argument_name"):
                assert node in in_functions, name
                assert not isinstance(node.args[0], ast.Constant) or node.args[0].value in OPTIONS, name


@pytest.mark.parametrize(
    ("code", "circuit", "asked"),
    [
        (STEANE, RELABELLED, {"state": "zero"}),
        (REPETITION, PROJECTED, {"state": "zero"}),
        (REPETITION, PROJECTED, {"state": "plus"}),
        (REPETITION, "CX 4 1 4 3", {}),
        (REPETITION, "H 0\nCX 0 1 0 2", {"state": "one"}),
    ],
)
def test_a_hint_can_be_followed(code, circuit, asked):
    verdict = verify(code, circuit, **asked)
    assert not verdict and verify(code, circuit, **asked | advised(verdict.hint))


def test_a_layout_of_named_qubits_can_be_followed():
    a, b, c, d = cirq.GridQubit.rect(2, 2)
    circuit = cirq.Circuit(cirq.I(b), cirq.CNOT(d, a), cirq.CNOT(d, c))
    assert 'qubits=..., which also takes "find"' in refusal(verify, REPETITION, circuit)
    assert refusal(stabenc.verify_gate, REPETITION, circuit).endswith("qubits=...")
    assert verify(REPETITION, circuit, **advised(verify(REPETITION, circuit, qubits="find").allowances[0]))


@pytest.mark.parametrize(
    "circuit", ["H 0 1 2 3 4 5 6", "".join(f"CX {q} {q + 7}\n" for q in range(7)), stabenc.syndrome_circuit(STEANE)]
)
def test_a_gate_or_a_round_is_advised_as_a_call(circuit):
    call = re.search(r"(verify_\w+\(.*\)) verifies that", verify(STEANE, circuit).hint)[1]
    assert eval(f"stabenc.{call.replace('...', 'STEANE, circuit')}")


def test_fault_distance_advises_its_own_kind():
    circuit = "H 0 1 2 3 4 5 6\nM 7"
    keywords = advised(refusal(stabenc.fault_distance, circuit, STEANE, kind="round"))
    assert stabenc.fault_distance(circuit, STEANE, **keywords).kind == "gate"


def test_an_option_that_a_function_lacks_is_advised_for_another():
    with pytest.warns(StabencWarning, match="set aside"):
        assert verify(REPETITION, T_GATE, **advised(refusal(verify, REPETITION, T_GATE)))
    assert refusal(stabenc.check_faults, REPETITION, T_GATE, 1).endswith("with verify(..., inputs=[0])")


def test_a_reader_names_its_keywords(tmp_path):
    path = tmp_path / "code.txt"
    path.write_text("Z1*Z2\nZ2*Z3\n")
    assert stabenc.read_code(path, **advised(refusal(stabenc.read_code, path))).n == 3
    path.write_text("1 1 1\n")
    assert "with hz=..." in refusal(stabenc.read_code, path)
    assert "with read_code(..., hz=...)" in refusal(list, stabenc.read_codes(path))


def test_a_command_names_flags_only_while_it_runs(cli):
    Path("theirs.stim").write_text(RELABELLED)
    assert "with --layout 0,1,3,2,4,5,6" in cli("verify", "steane", "theirs.stim", "--state", "zero").out
    assert option("frame") == "frame=True" and argument_name("faults") == "faults"
    assert "--faults must be" in cli("verify", "steane", "theirs.stim", "--state", "zero", "--faults", 101).err
    assert option("frame") == "frame=True"
    Path("theirs.stim").write_text("CX 0 2 0 3\nM 1")
    assert "as with --layout 0,2,3" in cli("info", "theirs.stim").err


def test_a_deferred_hint_is_for_whoever_asked():
    with spelling_for("command"):
        for_command = verify(STEANE, RELABELLED, state="zero")
    for_python = verify(STEANE, RELABELLED, state="zero")
    assert "--layout" in for_command.hint
    with spelling_for("command"):
        assert "qubits=" in for_python.hint


def test_a_search_thread_has_the_spelling():
    with spelling_for("command"):
        assert Control(2, None, None, None).run([lambda: option("frame")]) == ["--frame"]


def test_records_name_the_options_of_what_ran_the_batch(cli):
    Path("moved.stim").write_text("CX 4 1 4 3")
    Path("rows.csv").write_text('code,circuit,inputs\n"ZZI,IZZ",moved.stim,4\n')
    cli("batch", "rows.csv", "-o", "out.jsonl", "--workers", 1)
    message = json.loads(Path("out.jsonl").read_text().splitlines()[-1])["message"]
    assert re.search("with --layout [0-9,]+ --inputs [0-9]", message)
    with ThreadPoolExecutor(1) as executor:
        for running in ({"workers": 1}, {"executor": executor}):
            (record,) = stabenc.run_batch("rows.csv", **running)
            assert re.search(r"with qubits=\[.*\] and a manifest's column 'inputs' set to [0-9]", record["message"])


def test_a_batch_leaves_the_users_own_calls_alone():
    seen = []

    def codes():
        seen.append(option("inputs"))
        yield "five"

    with pytest.warns(StabencWarning, match="frame=True is not used"):
        seen += [option("inputs") for _ in stabenc.run_batch(codes(), workers=1, frame=True)]
    assert seen == ["inputs=..."] * 2


def test_the_caller_changes_neither_a_digest_nor_the_way_that_jobs_run():
    settings = replace(Settings(), caller="command")
    assert settings_key(settings) == settings_key(Settings()) and can_go_together(settings)
