import signal

from stabenc.cli.console import search_controls
from stabenc.kernels.waiting import WAITS


def test_a_first_interrupt_is_answered_at_once_while_kernels_compile(capfd):
    with search_controls(searching=True) as controls, WAITS.waiting():
        signal.raise_signal(signal.SIGINT)
        assert controls["stop"].is_set() and "Ctrl-C again" in capfd.readouterr().err
    assert "best circuit so far" in capfd.readouterr().err
