"""Each command's help is grouped by task, and ends with examples that run."""

import io
import re
import shlex
from pathlib import Path

import pytest

from stabenc.cli.arguments import build_parser

(COMMANDS,) = (action.choices for action in build_parser()._actions if action.dest == "command")
EXAMPLE = re.compile(r"    (?:printf '(.*)'(?: > (\S+)| \| ))?(?:stabenc (.*))?")
TERMINAL_WIDTH = 80


@pytest.mark.slow
@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=" ".join)
def test_the_examples_run_as_they_are_printed(cli, monkeypatch, command):
    section = cli(*command, "--help").out.partition("\nexamples:\n")[2]
    examples = [EXAMPLE.fullmatch(line).groups("") for line in section.splitlines() if line.startswith("    ")]
    assert any(shlex.split(words)[: len(command)] == command for *_, words in examples)
    for piped, file, words in examples:
        if file:
            Path(file).write_text(piped.replace("\\n", "\n"))
            continue
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.replace("\\n", "\n").encode())))
        done = cli(*shlex.split(words))
        assert done.status == 0 and "warning" not in done.err, (words, done)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_fits_a_terminal_and_explains_every_flag(cli, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", str(TERMINAL_WIDTH))
    lines = cli(command, "--help").out.splitlines()
    assert lines[0].startswith(f"usage: stabenc {command} ") and not lines[1]
    assert [line for line in lines if len(line) > TERMINAL_WIDTH] == []
    assert all(action.help for action in COMMANDS[command]._actions)


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_stand_under_their_tasks(command):
    (ungrouped,) = (group for group in COMMANDS[command]._action_groups if group.title == "options")
    assert len([action for action in ungrouped._group_actions if action.dest != "help"]) <= 1
