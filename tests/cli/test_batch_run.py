import json
import signal

import pytest

from stabenc.cli import batch_run


@pytest.mark.parametrize("second", [signal.SIGINT, signal.SIGTERM])
def test_a_second_signal_does_not_cut_the_clean_up_short(monkeypatch, second):
    monkeypatch.setattr(batch_run, "_SECONDS_TO_STOP", 10**6)
    before = signal.getsignal(second)
    is_cleaned_up = False
    with pytest.raises(KeyboardInterrupt), batch_run._termination_as_interrupt():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(second)
            is_cleaned_up = True
    assert is_cleaned_up and signal.getsignal(second) is before


@pytest.mark.slow
def test_a_manifests_problems_name_its_file_and_line(cli, tmp_path):
    (tmp_path / "c.stim").write_text("X 0\n")
    codes = [["XX", "ZI"], "surface:0", "XX,ZI", "ZI,IZ"]
    (tmp_path / "m.jsonl").write_text("".join(json.dumps({"code": each, "circuit": "c.stim"}) + "\n" for each in codes))
    said = cli("batch", "m.jsonl", "-o", "r.jsonl", "--workers", 1).err
    for line, status in enumerate(["invalid", "invalid", "invalid", "failed"], 1):
        assert f"stabenc: {status}: m.jsonl#{line} (c): " in said
    assert "the code in m.jsonl#3, line 1: generators 0" in said
