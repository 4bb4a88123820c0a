import random

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from stabenc import StabencError
from tests.formats.codes.binary_files import HX, HZ, NOTES, H, mat, members_of, npz, packed_mat, saved, workbook, zipped

pytestmark = pytest.mark.slow


def mutated(content, rng):
    changed = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(changed) + 1)
        changed[at : at + rng.choice([0, 1, 1, 1, 4])] = rng.choice([b"", b"\0", b"\xff", b"9", rng.randbytes(1)])
    return bytes(changed)


def damaged(content, rng):
    """In an archive the damage is mostly inside a member, under a right checksum, so that it reaches the parser."""
    if not content.startswith(b"PK") or rng.random() < 0.2:
        return mutated(content, rng)
    members = members_of(content)
    name = rng.choice(list(members))
    return zipped({**members, name: mutated(members[name], rng)})


SAMPLES = {
    "mat": mat(Hx=HX, Hz=scipy.sparse.csc_array(HZ), n=4.0, name="four", more={"a": 1}),
    "mat of text": mat(generators=np.array(["XX"], object), lz=np.array(["ZZ"])),
    "packed mat": packed_mat(H=H, more=H),
    "npy": saved(np.save, H),
    "npz": npz(generators=["XX", "ZZ"], signs=[1, -1], n=2, name="bell"),
    "sparse npz": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(H)),
    "xlsx": workbook(code=[["XX"], ["=-ZZ"]], Notes=NOTES),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_damage_gives_a_code_or_a_refusal_that_names_the_file(read_content, kind):
    rng, refusals = random.Random(kind), []
    for _ in range(120):
        try:
            read_content(damaged(SAMPLES[kind], rng))
        except StabencError as error:
            refusals.append(error.source)
    assert refusals and all(source.endswith("code") for source in refusals)
