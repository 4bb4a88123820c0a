"""Verified encoding circuits for any qubit stabilizer code.

The public names are listed in `__init__.pyi`. Each loads on first use, so that importing the package is instant.
"""

import functools
from collections.abc import Callable


@functools.cache
def _lazy() -> tuple[Callable[[str], object], Callable[[], list[str]], list[str]]:
    import lazy_loader  # Not at the top, where the command could not catch a failure.

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    load, _, names = _lazy()
    return names if name == "__all__" else load(name)


def __dir__() -> list[str]:
    return _lazy()[1]()
