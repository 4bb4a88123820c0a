"""Keeping a file that was given to a flag for an output, as if the flag were for an input."""

import os
import re
from contextlib import suppress

from stabenc.cli.console import say
from stabenc.export.files import back_up

_OPENING_BYTES = 1024
# How the pictures and tables that stabenc writes begin. One of those is replaced, as by any second run.
_OWN_OPENINGS = {
    "svg": rb'<svg [^>\n]*>\n<rect [^>\n]* fill="white"/>\n|<\?xml(?s:.*)Matplotlib',
    "png": rb"\x89PNG(?s:.{8}IHDR.{8}\x08\x06.{11})pHYs",
    "pdf": rb"%PDF-1\.4\n%\xac\xdc \xab\xba\n",
    "csv": rb'name,status,family,method,[a-z_,]*\r\n"',
}


def keep_unless_own(path: str, flag: str, file_format: str) -> None:
    """Backs the file up and says so, unless it is an earlier output in this format."""
    if not os.path.isfile(path):  # Reading a pipe would wait for ever.
        return
    with suppress(OSError), open(path, "rb") as old:  # The backup reports a file that cannot be read.
        if re.match(_OWN_OPENINGS[file_format], old.read(_OPENING_BYTES)):
            return
    if backup := back_up(path):
        say(f"warning: {flag} is an output, so {path} is not read; its old content is kept in {backup}")


def keep_circuit(path: str, new_text: str) -> None:
    """For `simulate --circuit`. Backs the file up and says so, unless it has that text already."""
    if backup := back_up(path, unless_it_holds=new_text.encode()):
        say(f"warning: --circuit is an output, so {path} was not simulated; its old content is kept in {backup}")
