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
