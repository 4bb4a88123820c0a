"""The process in which jobs run, so that a crash or a time limit costs one job: `python -m stabenc.batch.worker`.

It talks to the process that started it, and to no other, in pickles over its standard input and output. It ends when
its input does, which needs no process id: a Windows virtual environment puts a launcher between the two.
"""

import gc
import os
import pickle
import queue
import sys
import threading
from typing import BinaryIO

from stabenc.base.errors import shorten
from stabenc.batch.messages import READY, WAITING
from stabenc.batch.partitions import run_partition
from stabenc.batch.warm_up import WarmUp
from stabenc.kernels.waiting import WAITS


def _listen(stream: BinaryIO, requests: "queue.SimpleQueue[tuple[bytes, bytes, object]]") -> None:
    try:
        while True:
            requests.put(pickle.load(stream))
    finally:
        os._exit(0)


def main() -> None:
    """Answers each request with READY once what it needs is loaded, with any waits, and then with its outcomes."""
    requests: queue.SimpleQueue[tuple[bytes, bytes, object]] = queue.SimpleQueue()
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # On Windows, loading a library waits for a read of the input.
    os.dup2(2, 1)  # Nothing that a library prints may get among the replies.
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()

    def reply(message: object) -> None:
        try:
            pickle.dump(message, replies)
            replies.flush()
        except BrokenPipeError:
            os._exit(0)

    reply(READY)
    last_settings = b""
    warm_up = None
    modules = 0
    while True:
        packed_settings, packed_jobs, _ = requests.get()
        try:
            if warm_up is None or packed_settings != last_settings:
                warm_up, last_settings = WarmUp(pickle.loads(packed_settings)), packed_settings
            jobs = pickle.loads(packed_jobs)
        except Exception as error:  # An object's own code runs as it is unpickled.
            reply(f"a worker cannot load the job ({type(error).__name__}: {shorten(error, 200)})")
            continue
        warm_up.prepare_for(jobs)
        if len(sys.modules) > modules:  # What libraries hold is never garbage, and takes long to look through.
            modules = len(sys.modules)
            gc.freeze()
        reply(READY)
        with WAITS.told_to(lambda is_waiting: reply(WAITING if is_waiting else READY)):
            outcomes = run_partition(jobs, warm_up.settings)
        reply(pickle.dumps(outcomes))  # As bytes, so that the next partition can be sent before these are unpickled.


if __name__ == "__main__":
    main()
