"""OpenQASM 2 and 3 as statements. The reference parsers take a hundred times as long as verifying does."""

import re
from functools import lru_cache
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.circuits.steps import end_of_line
from stabenc.formats.source import tidied

_COMMENT = re.compile(r"//([^\n]*)|/\*(.*?)(\*/|\Z)|^[ \t]*#([^\n]*)", re.DOTALL | re.MULTILINE)
_STATEMENT = re.compile(r"(\s*)([^;{}]*)([;{}]?)")
_NAME = re.compile(r"([^\W\d]\w*)\s*")
_MODIFIER = re.compile(r"\s*(inv|pow|ctrl|negctrl)\s*(?:\(([^@]*)\)\s*)?@\s*")
_IF = re.compile(r"(if|while)\s*(?=\()")
_FOR = re.compile(r"for\s[\w\s\[\]]{1,200}?\sin\s*(?:\[[^\[\];]*\]|\{[^{};]*\})")
_ELSE = re.compile(r"\s*else\b")
_BRACKET = re.compile("[();]")
_DEEPEST_NESTING = 20
WAITS = ("barrier", "delay", "gphase")  # Statements that leave the state as it is.
OPERAND = re.compile(r"\s*([^\W\d]\w*|\$[0-9]{1,9})\s*(?:\[\s*(-?[0-9]{1,18})\s*\]\s*)?")


class Call(NamedTuple):
    """A call of a gate, with its angles, operands and modifiers still as text."""

    name: str
    angles: str
    operands: tuple[str, ...]
    modifiers: tuple[tuple[str, str], ...] = ()


class Statement(NamedTuple):
    """One statement. An `if`, a loop and a gate's definition have their head as `text`, and a `body`."""

    line: int
    text: str
    body: "list[Statement] | None" = None
    otherwise: "list[Statement] | None" = None


def condition_of(branch: Statement) -> str:
    return branch.text[branch.text.find("(") + 1 : -1]


class Commented(NamedTuple):
    """A program's text, with its comments and pragmas set apart."""

    text: str  # Line for line, without the rest.
    comments: list[str]
    pragmas: list[Statement]


def without_comments(text: str) -> Commented:
    """Parts the text from its comments and pragmas. As in the grammar, a line ends only at LF or CR."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    comments: list[str] = []
    pragmas: list[Statement] = []
    cursor = QasmCursor(text)

    def drop(match: re.Match[str]) -> str:
        cursor.skip_to(match.start())
        if match[3] == "":
            raise InputError("a comment that starts with /* has no end", cursor.line)
        if (match[4] or "").startswith("pragma"):
            pragmas.append(Statement(cursor.line, match[4]))
        comments.extend((match[1] or match[2] or match[4] or "").split("\n"))
        return " " + "\n" * match[0].count("\n")

    last = max(text.rfind("//"), text.rfind("#"), text.rfind("*/"), text.rfind("/*"))
    end = end_of_line(text, last)  # The rest needs no search.
    text = _COMMENT.sub(drop, text[:end]) + text[end:]
    if not text.isascii():
        text = "\n".join(tidied(line).replace("\n", " ") for line in text.split("\n"))
    return Commented(text, comments, pragmas)


class QasmCursor:
    """A position in a program's text, which moves on a statement at a time."""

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
        if depth > _DEEPEST_NESTING:
            raise InputError(f"blocks are nested more than {_DEEPEST_NESTING} deep", line)
        head_end = self._end_of_head(match.start(2), line) if text.startswith(("if", "for", "while")) else None
        if head_end is not None:
            self.skip_to(head_end)
            return self._controlled(line, self.text[match.start(2) : head_end], depth)
        self.skip_to(match.end())
        if ending == ";":
            return Statement(line, text)
        if ending == "{":
            return Statement(line, text, list(iter(lambda: self.statement(depth + 1), None)))
        if text or ending != ("}" if depth else ""):
            raise InputError(f"'{shorten(text)}' lacks its semicolon, or has a stray brace", line)
        return None

    def _end_of_head(self, start: int, line: int) -> int | None:
        if loop := _FOR.match(self.text, start):
            return loop.end()
        branch = _IF.match(self.text, start)
        end = _after_bracket(self.text, branch.end()) if branch else None
        if branch and end is None:
            raise InputError(f"the condition of this {branch[1]} lacks its closing bracket", line)
        return end

    def _controlled(self, line: int, head: str, depth: int) -> Statement:
        body = self._body(line, head, depth)
        otherwise = _ELSE.match(self.text, self.position) if head.startswith("if") else None
        if otherwise is None:
            return Statement(line, head, body)
        self.skip_to(otherwise.end())
        return Statement(line, head, body, self._body(line, head, depth))

    def _body(self, line: int, head: str, depth: int) -> list[Statement]:
        body = self.statement(depth + 1)
        if body is None:
            raise InputError(f"'{shorten(head)}' is followed by no statement", line)
        return [body] if body.body is None or body.text else body.body


def _after_bracket(text: str, start: int) -> int | None:
    """The position after the bracket that closes the one at `start`."""
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        if bracket[0] == ";":
            break
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            return bracket.end()
    return None


@lru_cache(maxsize=4096)
def parse_call(statement: str) -> Call:
    """Returns the call in a statement such as "inv @ rz(pi/2) q[0]". Nothing in it is worked out yet."""
    modifiers, position = [], 0
    while "@" in statement and (modifier := _MODIFIER.match(statement, position)):
        modifiers.append((modifier[1], "1" if modifier[2] is None else modifier[2]))
        position = modifier.end()
    name = _NAME.match(statement, position)
    end = name and (_after_bracket(statement, name.end()) if statement.startswith("(", name.end()) else name.end())
    if name is None or end is None:
        raise InputError(f"cannot read '{shorten(statement)}'")
    operands = tuple(operand.strip() for operand in statement[end:].removesuffix(",").split(","))
    return Call(name[1], statement[name.end() + 1 : end - 1].strip(), operands, tuple(modifiers))
