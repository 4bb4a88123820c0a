"""The keys that name the fields of a code."""

import re

# Spellings after the bar count only in a file that has no other for the field.
_SPELLINGS = {
    "generators": "generators stabilizers stabilisers stabilizergenerators paulis checks matrix symplectic h | "
    "isotropicgenerators stabs gens stabilizer stabilizermatrix checkmatrix paritycheckmatrix stabilisergenerators",
    "hx": "hx xchecks | gx sx xstabilizers xstabilisers stabilizersx checksx xstabs",
    "hz": "hz zchecks | gz sz zstabilizers zstabilisers stabilizersz checksz zstabs",
    "logical_x": "logicalx logicalxs logicalsx xlogicals xlogical lx",
    "logical_z": "logicalz logicalzs logicalsz zlogicals zlogical lz",
    "signs": "signs",
    "name": "name",
    "n": "n numqubits",
    "k": "k",
}
FIRST, SECOND = (
    {word: field for field, words in _SPELLINGS.items() for word in words.partition("|")[side].split()}
    for side in (0, 2)
)


def bare(key: object) -> str:
    return re.sub("[^a-z0-9]", "", str(key).lower())


def field_name(key: object) -> str | None:
    return FIRST.get(bare(key)) or SECOND.get(bare(key))
