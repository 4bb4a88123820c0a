"""The command `stabenc compile`."""

import json
import time
from argparse import Namespace

from stabenc.base.wording import counted
from stabenc.cli.console import say
from stabenc.cli.statuses import SUCCESS
from stabenc.kernels.ahead import compile_all


def run(arguments: Namespace) -> int:
    """Fills the cache of kernels, so that no later command waits for the compiler."""
    start = time.perf_counter()
    done = compile_all(arguments.workers)
    seconds = time.perf_counter() - start
    if arguments.json:
        print(json.dumps({**done._asdict(), "seconds": round(seconds, 3)}))
        return SUCCESS
    cached = done.kernels - done.compiled
    say(f"compiled {counted(done.compiled, 'kernel')} and found {cached} in the cache, in {seconds:.0f} s")
    say(f"the cache is in {done.cache}; it serves runs that may write there, on this kind of processor")
    return SUCCESS
