"""A MkDocs hook for code in tables, where a repository's viewer needs a backslash before | and MkDocs would show it."""

import re

_ROW = re.compile(r"^\|.*", re.MULTILINE)
_CODE = re.compile(r"`[^`]*`")


def _unescaped(row: re.Match[str]) -> str:
    return _CODE.sub(lambda code: code[0].replace(r"\|", "|"), row[0])


def on_page_markdown(markdown: str, **_: object) -> str:
    return _ROW.sub(_unescaped, markdown)
