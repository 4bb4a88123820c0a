"""Comments such as `# gauge operators`, rewritten line for line as the headings that they may stand for."""

import re

from stabenc.formats.codes.syntax.keys import CHECKS, field_name
from stabenc.formats.codes.syntax.labels import LONGEST_HEADING, heading_words, is_gauge_heading, logical_label

_COMMENT = re.compile(r"[ \t\"]*(?:#|//|%)[#/% \t]*(.*)")
_NO_GENERATORS = re.compile(r"logical|destab|observable|\b(?:bare|dressed|errors?)\b", re.IGNORECASE)
_GENERATORS = re.compile("stabili[sz]er", re.IGNORECASE)


def mentions_gauge(text: str) -> bool:
    """Whether the word gauge may be in the text. The test is quick enough for every file."""
    return "auge" in text or "AUGE" in text


def with_comments_as_headings(text: str, *, is_markdown: bool) -> str | None:
    """Returns the text with comments that name rows as headings, or None if there are none.

    It is also None unless a comment or a heading names gauge operators.
    """
    lines = text.split("\n")
    has_gauge_heading = is_in_gauge = follows_row = is_fenced = False
    for position, line in enumerate(lines):
        is_fenced ^= line.lstrip().startswith(("```", "~~~"))
        comment = _COMMENT.match(line[:LONGEST_HEADING])
        is_comment = comment is not None and (is_fenced or not is_markdown)
        words = heading_words(comment[1] if comment else line.partition(":")[0].partition("=")[0])
        if is_gauge_heading(words):
            has_gauge_heading = is_in_gauge = True
            if is_comment:
                lines[position] = f"{words}:"
        elif is_comment:
            if heading := _other_heading(words, ends_gauge=is_in_gauge and follows_row):
                lines[position], is_in_gauge = f"{heading}:", False
        elif field_name(words) in CHECKS or logical_label(words):
            is_in_gauge = False
        elif is_in_gauge and not comment:
            lines[position] = _with_remark_as_label(line)
        follows_row = not is_comment and (follows_row or bool(line.strip()))
    rewritten = "\n".join(lines)
    return rewritten if has_gauge_heading and rewritten != text else None


def _with_remark_as_label(row: str) -> str:
    """Makes a label of a remark such as that of `XIXI  # logical X`, or the row would pass for a gauge operator."""
    operator, _, remark = row.partition("#")
    words = heading_words(remark)
    if logical_label(words):
        return f"{words}: {operator}"
    return f"logical operator: {operator}" if _NO_GENERATORS.match(words) else row


def _other_heading(words: str, *, ends_gauge: bool) -> str:
    """Returns the heading that a comment on logical operators or stabilizers stands for, or "".

    A looser remark counts where its rows would otherwise pass for gauge operators.
    """
    if field_name(words) in CHECKS or logical_label(words):
        return words
    if ends_gauge and _NO_GENERATORS.search(words):
        return "logical operators"
    return "stabilizers" if ends_gauge and _GENERATORS.search(words) else ""
