"""Runs the examples in the README and the docs.

`pycon` blocks are doctests. In `console` blocks each `$ stabenc` line must end with status 0, unless a comment gives
another, and print the lines shown. A block after `<!-- four: FLAGS -->` is a file that must hold the [[4,2,2]] code,
and one after `<!-- file: NAME -->` is saved under that name. A page's pictures must be made by its examples.
"""

import doctest
import os
import re
import shlex
import shutil

import pytest

import stabenc
from stabenc.cli.arguments import build_parser
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (?:four:(.*?)|file: (\S+) )-->\n)?```(\w+)\n((?s:.*?))```")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def labels_in(picture):
    return re.findall(r">([^<>]+)</text>", picture.read_text())


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, cli, tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    text, namespace = page.read_text(), {}
    for block in BLOCK.finditer(text):
        flags, name, language, body = block.groups()
        if name is not None:
            (tmp_path / name).write_text(body)
        elif flags is not None:
            (tmp_path / "example").write_text(body)
            code = stabenc.read_code("example", **dict.fromkeys(flags.split(), True))
            assert list(map(str, code.generators)) == ["+XXXX", "+ZZZZ"], body
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(body, namespace, page.name, None, 0)
            report = []
            doctest.DocTestRunner(optionflags=FLAGS).run(examples, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            namespace = examples.globs
        elif language == "console":
            for command, shown in re.findall(r"^\$ stabenc (.*)\n((?:[^$].*\n)*)", body, re.MULTILINE):
                done, status = cli(*shlex.split(command, comments=True)), re.search(r"# status (\d)", command)
                assert done.status == (int(status[1]) if status else 0), (command, done.err)
                assert not shown or doctest.OutputChecker().check_output(shown, done.out + done.err, FLAGS), done
        elif language == "csv":
            (tmp_path / "pairs.csv").write_text(body)
    for picture in re.findall(r"pictures/([\w.]+)\)", text):
        made, kept = tmp_path / picture, ROOT / "docs" / "pictures" / picture
        if os.environ.get("STABENC_REDRAW"):
            shutil.copy(made, kept)
        # Plots hold timings and samples, so only diagrams are compared, and by their labels: Stim may restyle them.
        assert made.exists() and (made.suffix == ".png" or labels_in(made) == labels_in(kept)), picture
    for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / link if link else page
        assert target.exists() and (not anchor or anchor in anchors_in(target)), (link, anchor)


def test_every_flag_and_public_name_is_documented():
    (commands,) = (action.choices for action in build_parser()._actions if action.dest == "command")
    flags = {flag for parser in commands.values() for flag in re.findall(r"--[a-z][a-z-]+", parser.format_help())}
    assert [flag for flag in flags if flag not in (ROOT / "docs" / "command-line.md").read_text()] == []
    assert [name for name in stabenc.__all__ if name not in (ROOT / "docs" / "api.md").read_text()] == []
