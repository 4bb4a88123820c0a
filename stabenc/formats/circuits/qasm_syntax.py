"""OpenQASM 2 and 3 as statements. The reference parsers take a hundred times as long as verifying does."""

import re
from typing import NamedTuple

from stabenc.errors import InputError, shorten
from stabenc.formats.source import tidied

_COMMENT = re.compile(r"//([^\n]*)|/\*.*?\*/|^[ \t]*#([^\n]*)", re.DOTALL | re.MULTILINE)
_STATEMENT = re.compile(r"(\s*+)([^;{}]*+)([;{}]?)")
_CALL = re.compile(r"([A-Za-z_]\w*)\s*(?:\((.*)\))?(.*)", re.DOTALL)
_MODIFIER = re.compile(r"\s*(inv|pow|ctrl|negctrl)\s*(?:\(([^@]*)\))?\s*@\s*")
_ELSE = re.compile(r"\s*else\b")
OPERAND = re.compile(r"\s*([A-Za-z_]\w*|\$[0-9]{1,9})\s*(?:\[\s*(-?[0-9]{1,18})\s*\])?\s*")


class Call(NamedTuple):
    name: str
    angles: str
    operands: list[str]
    modifiers: tuple[tuple[str, str], ...] = ()


class Statement(NamedTuple):
    line: int
    text: str
    body: "list[Statement] | None" = None


def without_comments(text: str) -> tuple[str, list[str]]:
    """The program line for line, and its comments. As in the grammar, a line ends at LF or CR, and nowhere else."""
    comments: list[str] = []

    def drop(match: re.Match[str]) -> str:
        comments.append(match[1] or match[2] or "")
        return " " + "\n" * match[0].count("\n")

    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    last = max(text.rfind("//"), text.rfind("#"), text.rfind("*/"))
    end = text.find("\n", last) % (len(text) + 1) if last >= 0 else 0  # The rest needs no search.
    text = _COMMENT.sub(drop, text[:end]) + text[end:]
    return text if text.isascii() else "\n".join(tidied(line).replace("\n", " ") for line in text.split("\n")), comments


class Cursor:
    def __init__(self, text: str) -> None:
        self.text, self.position, self.line = text, 0, 1

    def skip_to(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position = position

    def statement(self, depth: int = 0) -> Statement | None:
        """The next statement, or None at the end of the text or of a block."""
        match = _STATEMENT.match(self.text, self.position)
        assert match is not None
        line, text, ending = self.line + match[1].count("\n"), match[2].strip(), match[3]
        self.skip_to(match.end())
        if ending == ";":
            return Statement(line, text)
        if ending == "{" and depth < 20:
            return Statement(line, text, list(iter(lambda: self.statement(depth + 1), None)))
        if text or ending != ("}" if depth else ""):
            raise InputError(f"'{shorten(text)}' lacks its semicolon, or has a stray brace", line)
        return None

    def take_else(self) -> Statement | None:
        match = _ELSE.match(self.text, self.position)
        if match is None:
            return None
        self.skip_to(match.end())
        return self.statement()


def parse_call(statement: str) -> Call:
    modifiers = []
    while "@" in statement and (modifier := _MODIFIER.match(statement)):
        modifiers.append((modifier[1], modifier[2] or "1"))
        statement = statement[modifier.end() :]
    call = _CALL.fullmatch(statement)
    if call is None:
        raise InputError(f"cannot read '{shorten(statement)}'")
    return Call(call[1], call[2] or "", [operand.strip() for operand in call[3].split(",")], tuple(modifiers))


def split_condition(statement: str) -> tuple[str, str]:
    """The condition of an `if`, and what follows it."""
    depth = 0
    for bracket in re.finditer("[()]", statement):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            return statement[statement.index("(") + 1 : bracket.start()], statement[bracket.end() :].strip()
    raise InputError(f"cannot read '{shorten(statement)}'")
