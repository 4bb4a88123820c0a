"""The labels before rows, and what they make of them."""

import re

from stabenc.errors import InputError, shorten

LABEL = re.compile(
    r"""([^=:,;]{1,40}?)[\s&]*(?::=|=|:)[\s&]*                      # g1 = ...
      | ["']?((?:[gsmkGSMK]|[sS][xzXZ]|[Gg]en(?:erator)?\ ?|[Ss]tab(?:ili[sz]er)?\ ?)_?\{?[0-9]{1,9}\}?
             |[Ll]ogical[_\ ]?[XZxz][_\ ]?[0-9]{0,9}|L[XZxz]_?[0-9]{0,9}|[XZ]_?L_?[0-9]{0,9}
             |\\(?:bar|overline)\{?\ ?[XZ]\}?(?:_\{?[0-9]{1,9}\}?)?)["']?\s*[\s,;&|]\s*   # g1, ...
      | \(?([0-9]{1,9})[.)]\s+                                       # 1. ...
    """,
    re.VERBOSE,
)
_LOGICAL = re.compile(
    r"(?:logicals?|log|l|bar|overline)([xz])(?:ops?|operators?|s)?([0-9]*)"
    r"|([xz])([0-9]*)(?:l|bar|logicals?|log)(?:ops?|operators?)?([0-9]*)"
)


def logical_label(label: str) -> re.Match[str] | None:
    return _LOGICAL.fullmatch(re.sub("[^a-z0-9]", "", re.sub("[\u0304\u0305]", "bar", label).lower()))


def role_of(label: str, line: int) -> tuple[str, int | None]:
    """What a label makes of its operators: "X" or "Z" for a logical one, "?" for either, "" for a generator."""
    if re.search("destab|gauge|error", label, re.IGNORECASE):
        raise InputError(f"'{shorten(label)}' is neither a generator nor a logical operator; comment it out", line)
    logical = logical_label(label)
    if logical is None:
        return "?" if re.search("logical|bar|overline|observable", label, re.IGNORECASE) else "", None
    digits = logical[2] or logical[4] or logical[5]
    return (logical[1] or logical[3]).upper(), int(digits) if digits else None
