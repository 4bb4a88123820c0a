"""Comments such as `# gauge operators`, rewritten line for line as the headings that they may stand for."""

import re

from stabenc.formats.codes.syntax.keys import CHECKS, field_name
from stabenc.formats.codes.syntax.labels import LONGEST_HEADING, heading_words, is_gauge_heading, logical_label

_COMMENT = re.compile(r"[ \t\"]*(?:#|//|%)[#/% \t]*(.*)")
_NO_GENERATORS = re.compile(r"logical|destab|observable|\b(?:bare|dressed|errors?)\b", re.IGNORECASE)
_GENERATORS = re.compile("stabili[sz]er", re.IGNORECASE)


def mentions_gauge(text: str) -> bool:
    """A test that is quick enough for every file."""
    return "auge" in text or "AUGE" in text


def with_comments_as_headings(text: str, *, is_markdown: bool) -> str | None:
    """None unless a comment is just a name for gauge operators. Those that name other rows then count too."""
    lines = text.split("\n")
    has_gauge_heading = is_in_gauge = follows_row = is_fenced = False
    for position, line in enumerate(lines):
        is_fenced ^= line.lstrip().startswith(("```", "~~~"))
        comment = _COMMENT.match(line[:LONGEST_HEADING])
        if comment is None or (is_markdown and not is_fenced):
            follows_row = follows_row or bool(line.strip())
            continue
        words = heading_words(comment[1])
        if is_gauge_heading(words):
            lines[position] = f"{words}:"
            has_gauge_heading = is_in_gauge = True
        elif heading := _other_heading(words, ends_gauge=is_in_gauge and follows_row):
            lines[position] = f"{heading}:"
            is_in_gauge = False
        follows_row = False
    return "\n".join(lines) if has_gauge_heading else None


def _other_heading(words: str, *, ends_gauge: bool) -> str:
    """Rows under a looser remark on logical operators or stabilizers must not pass for gauge operators."""
    if field_name(words) in CHECKS or logical_label(words):
        return words
    if ends_gauge and _NO_GENERATORS.search(words):
        return "logical operators"
    return "stabilizers" if ends_gauge and _GENERATORS.search(words) else ""
