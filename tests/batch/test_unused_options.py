from pathlib import Path

import pytest

import stabenc
from tests.batch.running import run_manifest

pytestmark = pytest.mark.usefixtures("circuits")


@pytest.mark.parametrize(
    "options, named",
    [
        ({"optimize": "gates"}, "optimize=..."),
        ({"device": "line:4"}, "device=..."),
        ({"blocks": 2}, "blocks=..."),
        ({"to": stabenc.StabilizerCode(["ZZ"])}, "to=..."),
    ],
)
def test_an_option_that_rows_cannot_use_is_named_once(options, named):
    _, (said,) = run_manifest("code,circuit\n" + "ZZ,copy.stim\n" * 3, **options)
    assert f"{named} is not used" in said


def test_options_that_codes_cannot_use_are_named_once():
    with pytest.warns(stabenc.StabencWarning, match="qubits=..., frame=True are not used") as caught:
        list(stabenc.run_batch(["five", "steane"], workers=1, qubits="find", frame=True))
    assert len(caught) == 1


def test_the_terminal_has_each_warning_once_and_again_on_resuming(cli):
    Path("m.csv").write_text("code,circuit,author,rounds\n" + "ZZ,copy.stim,Ann,2\n" * 12 + "ZZ,flip.stim\n")
    first, second = (cli("batch", "m.csv", "-o", "r.jsonl", "--workers", 1).err for _ in range(2))
    assert all(said.count(column) == 1 for said in (first, second) for column in ("'author'", "'rounds'"))
    assert "failed: m.csv#14 (flip): flip.stim: " in first and "13 were already done" in second
