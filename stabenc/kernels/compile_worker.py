"""One process of a compile pool, which compiles the kernels named on each line of its input.

It ends as soon as its input does, so it cannot outlive the process that started it.
"""

import os
import queue
import threading
from typing import BinaryIO

from stabenc.kernels.entries import compile_here

REPLY = "kernels compiled: "  # And a count. A process says this once it has started, and after each bundle.


def _listen(stream: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    try:
        for line in stream:
            requests.put(line)
    finally:
        os._exit(0)


def main() -> None:
    """Answers each line with how many of its kernels were not in the cache."""
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    incoming = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # On Windows, loading a library waits for a read of the input.
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    compiled = 0
    while True:
        print(f"\n{REPLY}{compiled}", flush=True)
        compiled = compile_here(requests.get().decode().split())


if __name__ == "__main__":
    try:
        main()
    finally:
        os._exit(1)  # Python's own exit would wait for the thread that reads.
