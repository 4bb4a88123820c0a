"""The labels before rows, and what they make of them."""

import re

from stabenc.base.errors import InputError, shorten
from stabenc.codes.paulis import MINUS_SIGNS
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.parsed import GAUGE, GaugeClaim
from stabenc.formats.codes.syntax.keys import CHECKS, field_name, gauge_field
from stabenc.formats.codes.syntax.remarks import left_of_cells

LONGEST_LABEL = 40
LONGEST_HEADING = 200
LABEL = re.compile(
    r"""([^=:,;]{1,40}?)[\s&]*(?::=|=|:)[\s&]*                      # g1 = ...
      | ["']?((?:[gsmkGSMK]|[sS][xzXZ]|[Gg]en(?:erator)?\ ?|[Ss]tab(?:ili[sz]er)?\ ?)_?\{?[0-9]{1,9}\}?
             |(?:[XZxz][_\ ])?[Gg]auge(?:_[XZxz])?_?[0-9]{0,9}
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
_LIKE_A_LOGICAL = re.compile(r"(?:L|[Ll]op|[Ll]og|[Oo]bs)_?\{?[0-9]*\}?")
_NEXT_LABEL = re.compile(r"(?<=[\s,;&])(?=[A-Za-z\\][\w\\{}^]{0,20} ?(?::?=|:)[ &]{0,9}[-+−]? ?[IXYZixyz_])")
_NAMED_VALUE = re.compile(r"\s*[\"']?([A-Za-z][A-Za-z_ ]{0,19}?)[\"']?(?: {0,9}(?::=|=|:)|\s*$|[\s,;&|](?![A-Za-z]))")
_ROLE_COMMENT = re.compile(
    r"\s*[#/%]+\s*(?:(?:logicals?|destabili[sz]ers?|gauge)\b[\w ]{0,16}|[XZ]_?L|L_?[XZ]):?\s*$", re.IGNORECASE
)
_BEFORE_GAUGE = re.compile(r"[,;] {0,9}(?=(?:[XZxz][_ ])?[Gg]auge\w{0,20} ?[:=])")
_ROW_NAME = re.compile(r"(?<![A-Za-z])[A-Za-z]{0,2}_?\{?[0-9]+\}?")
_STABILIZER_LABEL = re.compile(r"(?:[xz].?)?stab|s_?[xz]?_?\{?[0-9]|.*\bstabili[sz]er", re.IGNORECASE)
_HEADING_TRIMMINGS = re.compile(
    r"""^[\W_]*(?:[0-9]{1,2}[.)][0-9.]*\ +)?(?=[A-Za-z])              # A rule, and a section's number.
      | \((?![-+'"]*(?:[IXYZ_]+[\W\d]|[01][\ ,][01]|[01]{4}))[^()]*\)   # A remark that is no letter or operator.
      | (?:(?<=ors)|(?<=group))\ (?:of|for)\ (?!(?:the\ )?gauge\ group).*\b[Cc]ode\W*$
      | (?:\ are|\ is)?[\W_]*$
    """,
    re.VERBOSE,
)
_GAUGE_CLAIM = re.compile(r"([A-Za-z_ ]{11,20})[=:,;\t] *([0-9]{1,9})[,;\s]*")


def heading_words(heading: str) -> str:
    """Returns a heading without its number, rules, bracketed remarks, or a tail such as "of the Bacon-Shor code"."""
    return " ".join(re.sub("[-(]", " ", _HEADING_TRIMMINGS.sub("", heading[:LONGEST_HEADING])).split())


def is_gauge_heading(words: str) -> bool:
    """Whether these are just a name for gauge operators, with no row after it."""
    return re.fullmatch(r"[A-Za-z_ -]+", words) is not None and gauge_field(words) is not None


def as_heading(row: str, *, follows_gauge: bool) -> str | None:
    """A row such as `Gauge operators (12)` as a plain heading. After one, so is a row that names other operators."""
    if len(row) > LONGEST_HEADING or re.search(r"[:=]\s*[^\s,;]|[\[{]", row):
        return None
    words = heading_words(row)
    names_others = follows_gauge and (field_name(words) in CHECKS or logical_label(words))
    return f"{words}:" if is_gauge_heading(words) or (names_others and not re.search("[0-9]", words)) else None


def gauge_label(label: str) -> str | None:
    """The field of a label such as `X gauge`, `gauge_3` or `g1 gauge`, or None if it names no gauge operator."""
    return gauge_field(re.sub("[0-9]", "", label)) or gauge_field(_ROW_NAME.sub("", label))


def letter_of_subheading(label: str) -> str | None:
    """The x or z of a label such as `X type` or `Gz`, which may head some of the gauge operators."""
    subheading = re.fullmatch(r"(?:g_?)?([xz])(?:[- _]?type)?", label.lower())
    return subheading[1] if subheading else None


def names_stabilizers(label: str) -> bool:
    """Whether a label says so outright, as `S1` does and `g1` does not."""
    return _STABILIZER_LABEL.match(label) is not None


def gauge_claim_in(row: str, line: int) -> GaugeClaim | None:
    """Returns the claim of a row such as `gauge_qubits = 4`, or None for any other row."""
    claim = _GAUGE_CLAIM.fullmatch(row)
    return GaugeClaim(int(claim[2]), line) if claim and field_name(claim[1]) == "gauge_qubits" else None


def labelled_pieces(row: str) -> list[str]:
    """Cuts a row such as `g1 = XX, g2 = ZZ` or `XX, ZZ; gauge: XI` before each label."""
    if "auge" in row:
        return [piece for part in _BEFORE_GAUGE.split(row) for piece in _cut_at_labels(part)]
    return _cut_at_labels(row)


def _cut_at_labels(row: str) -> list[str]:
    if row.count("=") + row.count(":") < 2:
        return [row]
    label = LABEL.match(row)
    if label is None or not re.match(r"[-+−\[(]? ?[\"']?[IXYZixyz_]", row[label.end() :]):
        return [row]
    first, *others = _NEXT_LABEL.split(row[label.end() :])
    return [piece.rstrip(" \t,;&") for piece in (label[0] + first, *others)]


def signs_label(row: str) -> tuple[str, str] | None:
    """The label of a row such as `signs = [0, 1]`, and what follows it."""
    label = _NAMED_VALUE.match(row)
    if label is None or field_name(label[1]) != "signs":
        return None
    # "Phase 2" may be a title, and "sign,0,1" the header of a table.
    is_list = label[1].strip().lower().endswith("s") or (
        label[0][-1] in "=:" and not row[label.end() :].strip().isdigit()
    )
    return (label[1], row[label.end() :]) if is_list else None


def is_role_comment(line: str) -> bool:
    """Whether a comment reads like a heading for rows that are no generators."""
    return _ROLE_COMMENT.match(line) is not None


def left_of_label(label: str, line: int) -> list[Leftover]:
    """Returns a leftover for a label that seems to give a sign or a role, since a label is only a name."""
    if label.startswith(("-", *MINUS_SIGNS)) or re.search(r"\(-1?\)| -1?$", label):
        return [Leftover(line, f"the sign in the label '{shorten(label)}'", "put it before the operator")]
    if _LIKE_A_LOGICAL.fullmatch(label):
        advice = "its row was not read as a logical operator, which needs a label such as X_L or Z_L"
        return [Leftover(line, f"the label '{label}'", advice)]
    return [] if role_of(label, line)[0] else left_of_cells([label], line)


def logical_label(label: str) -> re.Match[str] | None:
    """The match, if the label names a logical X or Z in any spelling. `role_of` reads its groups."""
    return _LOGICAL.fullmatch(re.sub("[^a-z0-9]", "", re.sub("[\u0304\u0305]", "bar", label).lower()))


def role_of(label: str, line: int) -> tuple[str, int | None]:
    """Returns the role that a label gives its operators, and any number in it.

    The role is "X" or "Z" for a logical operator, "?" for either, `GAUGE`, or "" for a generator.
    """
    if re.search("destab|gauge|error", label, re.IGNORECASE):
        if gauge_label(label):
            return GAUGE, None
        advice = "write 'Gauge:' for gauge operators, or " if "gauge" in label.lower() else ""
        cause = f"'{shorten(label)}' is neither a generator nor a logical operator; {advice}comment it out"
        raise InputError(cause, line)
    logical = logical_label(label)
    if logical is None:
        may_be_logical = re.search("logical|bar|overline|observable", label, re.IGNORECASE)
        return ("?" if may_be_logical else ""), None
    digits = logical[2] or logical[4] or logical[5]
    return (logical[1] or logical[3]).upper(), int(digits) if digits else None
