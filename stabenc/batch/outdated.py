"""Jobs that earlier releases could get wrong. Their digests differ from those releases', so they are done again."""

import re

from stabenc.api.submission import Encoded
from stabenc.batch.jobs import Job, Settings
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.pairing import may_be_named_gauge

# Angles, measurements, resets, tags, odd line ends, Cirq's operations, and notes on states or qubits. Each pattern
# starts with a fixed character or set, which makes searching for them all many times faster than for their union.
_MORE_THAN_PLAIN_GATES = [
    re.compile(pattern)
    for pattern in (
        r"\(",
        r"[^\t\n -~]",
        r"\n[ \t]*[MRmr]",
        r"\[(?<=[A-Z]\[)[^0-9]",
        "measure",
        "reset",
        "pragma",
        "cirq_type",
        "stabenc (?:state|layout|helpers)",
    )
]
_IN_NONE_OF_THOSE = b"ABCDEFGHIJKLNOPQSTUVWXYZ0123456789_ \n"  # Text of these alone need not be searched.
_GAUGE_WORDS = re.compile(r"g(?:auge|[_ ]?x(?![a-z]))")  # In lower case.
_COMMENT_LINE = re.compile(r"^# .*", re.MULTILINE)
_PAULIS_OR_BITS = re.compile(r"[01 |\n]*|(?:[+-]?[IXYZ_]*\n)*[+-]?[IXYZ_]*")


def is_corrected_after_0_6(job: Job, settings: Settings) -> bool:
    """Whether it is a workbook, a build on a device or with faults, a gate, a round or a fault distance.

    So is a row with `to` and no gate. Any other column that was dropped now changes its row's digest by itself.
    """
    code = job.code
    if isinstance(code, Entry) and any(half and half.format == "xlsx" for half in (code.content, code.hz)):
        return True
    if job.given is None:
        return settings.recipe.device is not None or settings.recipe.faults is not None
    if job.given.encoded == settings.encoded == Encoded():
        return False
    asked = job.given.encoded.over(settings.encoded)
    return asked.takes_a_codeword or bool(asked.distance) or asked.to is not None


def may_have_gauge(job: Job) -> bool:
    """Whether the job's file may hold gauge operators. Up to 0.5 it was refused, or read as its stabilizers alone."""
    if not isinstance(job.code, Entry) or job.code.content is None:
        return False
    content, hz = job.code.content, job.code.hz
    if hz is not None and (may_be_named_gauge(content.source) or _mentions_gauge(hz)):
        return True
    return _mentions_gauge(content)


def _mentions_gauge(content: Content) -> bool:
    if content.format == "mat":  # Its names may be compressed.
        return True
    text = content.data if isinstance(content.data, str) else content.data.decode("latin-1")
    return _GAUGE_WORDS.search(text.lower()) is not None


def may_have_been_wrong(job: Job, settings: Settings) -> bool:
    """Whether release 0.1 or 0.2 could have got the job wrong. It errs towards yes, which costs only time."""
    recipe, given = settings.recipe, job.given
    if isinstance(job.code, Entry) and not (_is_plain(job.code.content) and _is_plain(job.code.hz)):
        return True
    if given is None:
        return False
    if given.layout or given.faults or given.state or recipe.faults or recipe.state:
        return True
    text = "\n" + given.circuit.text
    if not text.encode("ascii", "replace").translate(None, _IN_NONE_OF_THOSE):
        return False
    return any(pattern.search(text) for pattern in _MORE_THAN_PLAIN_GATES)


def _is_plain(content: Content | None) -> bool:
    """Whether the content is bare Pauli strings or bare bits, which had nothing in them to be dropped."""
    if content is None:
        return True
    if not isinstance(content.data, str):
        return False
    text = _COMMENT_LINE.sub("", content.data) if "#" in content.data else content.data
    return _PAULIS_OR_BITS.fullmatch(text) is not None
