"""The keys that name the fields of a code, and those that only describe it."""

import re

CHECKS = ("generators", "hx", "hz")  # The fields that can give the generators.
GAUGE_FIELDS = ("gauge", "gauge_x", "gauge_z")
OPERATOR_FIELDS = CHECKS + GAUGE_FIELDS  # Those that make a code.
CHECKS_OR_GAUGE = ("gx", "gz")  # Spellings of hx and hz that people use for gauge matrices too.
SETTINGS = ("name", "n", "k")

# Spellings after the bar count only in a file that has no other for the field.
_SPELLINGS = {
    "generators": "generators stabilizers stabilisers stabilizergenerators paulis checks matrix symplectic h | "
    "isotropicgenerators stabs gens stabilizer stabilizermatrix checkmatrix paritycheckmatrix stabilisergenerators",
    "hx": "hx xchecks | gx sx xstabilizers xstabilisers stabilizersx checksx xstabs",
    "hz": "hz zchecks | gz sz zstabilizers zstabilisers stabilizersz checksz zstabs",
    "logical_x": "logicalx logicalxs logicalsx xlogicals xlogical lx",
    "logical_z": "logicalz logicalzs logicalsz zlogicals zlogical lz",
    "signs": "signs | sign signbits phases phase phasebits eigenvalues",
    "name": "name",
    "n": "n numqubits",
    "k": "k",
    "gauge_qubits": "gaugequbits numgaugequbits ngaugequbits",
}
FIRST = {word: field for field, words in _SPELLINGS.items() for word in words.partition("|")[0].split()}
SECOND = {word: field for field, words in _SPELLINGS.items() for word in words.partition("|")[2].split()}
_GAUGE_NOUN = "(?:generators?|gens?|operators?|ops?|checks?|matrix|paulis)"
_GAUGE = re.compile(
    rf"(?:{_GAUGE_NOUN}of)?(?:the)?(?:h?([xz])(?:type)?)?gauges?(?:group)?{_GAUGE_NOUN}?"
    rf"(?:[gh]?([xz])(?:s|type)?{_GAUGE_NOUN}?|g)?"
)
_DESCRIPTION = re.compile(
    r"(?:code)?(?:title|description|comment|note|remark|label|id|uuid|family|type|tag|author|source|reference|ref"
    r"|citation|url|link|doi|arxiv|date|created|updated|year|version|licen[cs]e|schema|meta|metadata|info|name"
    r"|parameter|param|d|dx|dz|(?:min|minimum|[xz])?distance[xz]?|weight|rate|css|iscss)s?"
)


def bare(key: object) -> str:
    """The key's letters and digits, in lower case."""
    return re.sub("[^a-z0-9]", "", str(key).lower())


def field_name(key: object) -> str | None:
    """The field that a key stands for, such as "hx" for "X checks", or None."""
    word = bare(key)
    return FIRST.get(word) or SECOND.get(word) or gauge_field(word)


def gauge_field(key: object) -> str | None:
    """Which of `GAUGE_FIELDS` a key stands for, such as "gauge_x" for "X-type gauge operators", or None."""
    gauge = _GAUGE.fullmatch(bare(key))
    if gauge is None or (gauge[1] and gauge[2]):
        return None
    letter = gauge[1] or gauge[2]
    return f"gauge_{letter}" if letter else "gauge"


def may_change_the_code(key: str) -> bool:
    """Whether a key suggests logical or gauge operators, and so must be looked at even if it names no field."""
    return re.search(r"^logical|_logical|^gauge", key, re.IGNORECASE) is not None


def is_plain_key(key: object) -> bool:
    """Whether a key is for a title, a comment, or a figure that follows from the generators."""
    return field_name(key) in SETTINGS or _DESCRIPTION.fullmatch(bare(key)) is not None
