"""Importing a format's reader when it is first needed, since some bring large libraries with them."""

import importlib
from functools import cache
from types import ModuleType

from stabenc.formats.codes.registry import FORMATS


@cache
def reader_of(name: str) -> ModuleType:
    return importlib.import_module(f"stabenc.formats.codes.readers.{FORMATS[name].module}")
