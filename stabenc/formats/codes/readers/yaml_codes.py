"""YAML, with the keys of JSON."""

import re
from collections.abc import Iterator

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection, Parsed
from stabenc.formats.codes.readers.json_codes import load_json
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.documents import from_document, split_document
from stabenc.formats.codes.syntax.keys import OPERATOR_FIELDS, SETTINGS, field_name
from stabenc.formats.codes.syntax.labels import logical_label
from stabenc.formats.codes.syntax.yaml_values import load_yaml
from stabenc.formats.source import Source

_KEY = re.compile(r"([\w ]+):(?: +(\S.*))?")


def recognises(sample: Sample) -> bool:
    """Whether it is YAML. Without the suffix, dashed rows under a heading could as well have minus signs."""
    items = [line for line in sample.indented if re.match(r"\s*- ", line)]
    keys = [key for key in map(_KEY.fullmatch, sample.lines) if key]
    if any(line.startswith("<<: ") for line in sample.lines):
        return True
    if sample.suffix in ("yaml", "yml"):
        has_inline_list = any(
            field_name(key[1]) in OPERATOR_FIELDS and (key[2] or "").startswith(("[", "&")) for key in keys
        )
        # Labels such as X_L1 are those of plain text, whatever the file is called.
        if has_inline_list and not any(logical_label(key[1]) and not field_name(key[1]) for key in keys):
            return True
        return bool(items) or any(field_name(key[1]) in SETTINGS for key in keys) or "{" in "".join(sample.lines)
    has_settings = any(key[2] and field_name(key[1]) in SETTINGS for key in keys)
    has_lists = any(field_name(key[1]) in OPERATOR_FIELDS for key in keys)
    return has_lists and bool(items) and (has_settings or any(re.match(r"\s*- [\[-]", line) for line in items))


def split(source: Source) -> Iterator[CodeSection]:
    text = source.read_text(tidy=False)
    value, left = load_yaml(text)
    return split_document(value, text, tuple(left))


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    # A code that was cut from many is JSON by now.
    value, left = (load_json(text), []) if first_line is None else load_yaml(text)
    parsed = from_document(value, text, options, first_line)
    parsed.left += left
    return parsed
