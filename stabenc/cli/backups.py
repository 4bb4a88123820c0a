"""Keeping a file that was given to a flag for an output, as if the flag were for an input."""

import os
import re
from contextlib import suppress

from stabenc.cli.console import say
from stabenc.export.files import MARK, back_up

_MOST_BYTES_READ = 1 << 22  # A PDF has its metadata near its end.
# Each has the mark just where stabenc puts it, since a document that includes one of our figures has it somewhere too.
_OWN_OUTPUTS = (
    rf"<svg [^\n]*\n<!-- {MARK} -->",
    rf"<\?xml [^>]*>\s*<!DOCTYPE svg [^>]*>\s*<svg [^>]*>\s*<metadata>.{{,600}}<dc:title>{MARK}<",
    rf"\x89PNG.{{33}}tEXtSoftware\0{MARK}",
    rf"%PDF-1\.4\n%\xac\xdc \xab\xba\n.*/Creator \({MARK}\)",
    rf'<!DOCTYPE html>\n[^\n]*<meta name="generator" content="{MARK}">',
    # A table has no place for a mark but its headings.
    r'name,status,family,method,n,k,d,one_qubit,two_qubit,depth,bound,two_qubit_bound,[a-z_,]*\r\n"',
)


def keep_unless_own(path: str, flag: str) -> None:
    """Backs the file up and says so, unless it is a picture, a page or a table that stabenc wrote."""
    if not os.path.isfile(path):  # Reading a pipe would wait for ever.
        return
    with suppress(OSError), open(path, "rb") as old:  # The backup reports a file that cannot be read.
        if re.match("|".join(_OWN_OUTPUTS).encode(), old.read(_MOST_BYTES_READ), re.DOTALL):
            return
    if backup := back_up(path):
        say(f"warning: {flag} is an output, so {path} is not read; its old content is kept in {backup}")


def keep_circuit(path: str, new_text: str) -> None:
    """Backs up the file of `simulate --circuit` and says so, unless it has the new text already."""
    if backup := back_up(path, unless_it_holds=new_text.encode()):
        say(f"warning: --circuit is an output, so {path} was not simulated; its old content is kept in {backup}")
