"""Jobs that earlier releases could get wrong. Their digests differ from those releases', so they are done again."""

import re

from stabenc.batch.jobs import Job, JobCode, Settings
from stabenc.codes.catalogue import named_code
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.pairing import may_be_named_gauge

# Angles, measurements, resets, tags, odd line ends, Cirq's operations, and notes on states or qubits.
_MORE_THAN_PLAIN_GATES = re.compile(
    r"\(|^[ \t]*[MRmr]|measure|reset|pragma|[A-Z]\[[^0-9]|[^\t\n -~]|cirq_type|stabenc (state|layout|helpers)",
    re.MULTILINE,
)
_GAUGE_WORDS = re.compile(r"gauge|(?<![a-z])g[_ ]?x(?![a-z])", re.IGNORECASE)
_COMMENT_LINE = re.compile(r"^# .*", re.MULTILINE)
_MORE_THAN_PAULIS = re.compile(r"[^IXYZ_+\-\n]|[^\n][+-]")
_MORE_THAN_BITS = re.compile(r"[^01 |\n]")


def may_have_gauge(job: Job) -> bool:
    """Up to 0.5, a file with gauge operators was refused, or read as its stabilizers alone."""
    if not isinstance(job.code, Entry) or job.code.content is None:
        return False
    content, hz = job.code.content, job.code.hz
    if hz is not None and (may_be_named_gauge(content.source) or _mentions_gauge(hz)):
        return True
    return _mentions_gauge(content)


def _mentions_gauge(content: Content) -> bool:
    text = content.data if isinstance(content.data, str) else content.data.decode("latin-1")
    if content.format == "mat":  # Its names may be compressed.
        return True
    return ("g" in text or "G" in text) and _GAUGE_WORDS.search(text) is not None


def may_have_been_wrong(job: Job, settings: Settings) -> bool:
    """By releases 0.1 and 0.2. It errs towards yes, which costs only the time to do the job again."""
    recipe, given = settings.recipe, job.given
    if isinstance(job.code, Entry) and not all(map(_is_plain, (job.code.content, job.code.hz))):
        return True
    if given is None:
        return bool(recipe.faults) and not _is_css(job.code, settings)
    if given.layout or given.faults or given.state or recipe.faults or recipe.state:
        return True
    return _MORE_THAN_PLAIN_GATES.search(given.circuit.text) is not None


def _is_plain(content: Content | None) -> bool:
    """Bare Pauli strings, or bare bits, had nothing in them to be dropped."""
    if content is None:
        return True
    if not isinstance(content.data, str):
        return False
    text = _COMMENT_LINE.sub("", content.data)
    return not (_MORE_THAN_PAULIS.search(text) and _MORE_THAN_BITS.search(text))


def _is_css(code: JobCode, settings: Settings) -> bool:
    """The states of other codes were held to a weaker definition of fault tolerance."""
    try:
        if isinstance(code, Entry):
            return code.read(settings.reading)[0].is_css
        if isinstance(code, str):
            return named_code(code, limits=settings.reading.limits).is_css
    except StabencError:  # The job itself reports it.
        return False
    return isinstance(code, StabilizerCode) and code.is_css
