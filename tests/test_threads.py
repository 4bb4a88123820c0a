"""A process's first use of stabenc may come from many threads at once."""

import subprocess
import sys

import pytest

from tests.import_graph import MODULES, import_graph, reachable

# Whether threads collide is a matter of chance, so this looks for what rules it out.
CONVERTS_AS_IT_LOADS = """
import sys
import stim

calls, convert = [], stim.PauliString.to_numpy
stim.PauliString.to_numpy = lambda *given, **named: calls.append(1) or convert(*given, **named)
import stabenc.gf2.bits
sys.exit(not calls)
"""
FROM_MANY_THREADS = """
import threading
from concurrent.futures import ThreadPoolExecutor
import stabenc

together = threading.Barrier(8)

def first_use(index):
    together.wait()
    code = stabenc.named_code(["five", "steane"][index % 2])
    encoder = stabenc.encode(code, "packed")
    return stabenc.verify(code, encoder).ok and len(stabenc.codewords(code))

print(*ThreadPoolExecutor(8).map(first_use, range(8)))
"""


def test_stims_first_conversion_is_made_by_an_import():
    assert subprocess.run([sys.executable, "-c", CONVERTS_AS_IT_LOADS]).returncode == 0


def test_whatever_converts_between_stim_and_numpy_has_made_that_import():
    graph = import_graph(by_name=False)
    words = ("to_numpy(", "from_numpy(", "_sampler(")
    converting = [module for module, path in MODULES.items() if any(word in path.read_text("utf-8") for word in words)]
    assert converting and [module for module in converting if "stabenc.gf2.bits" not in reachable(graph, module)] == []


@pytest.mark.slow
def test_first_use_from_many_threads():
    done = subprocess.run([sys.executable, "-c", FROM_MANY_THREADS], capture_output=True, text=True, timeout=280)
    assert done.stdout.split() == ["2"] * 8, done.stderr
