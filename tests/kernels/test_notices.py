import errno
import io
import sys

import pytest

from stabenc.kernels.notices import announce


class Full(io.StringIO):
    def write(self, _text):
        raise OSError(errno.ENOSPC, "full")


@pytest.mark.parametrize("stream", [Full(), None])
def test_a_notice_that_cannot_be_written_is_dropped(stream, capsys, monkeypatch):
    monkeypatch.delenv("STABENC_QUIET_COMPILE", raising=False)
    monkeypatch.setattr(sys, "stderr", stream)
    announce("compiling")
    assert capsys.readouterr().out == ""
