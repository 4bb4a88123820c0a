import inspect
import pkgutil

import pytest

from stabenc.formats.codes import readers
from stabenc.formats.codes.loading import ReaderOfMany, reader_of
from stabenc.formats.codes.registry import FORMATS


def test_every_reader_is_listed():
    assert {each.name for each in pkgutil.iter_modules(readers.__path__)} == {each.module for each in FORMATS.values()}


@pytest.mark.parametrize("name", FORMATS)
def test_a_reader_fits_the_protocol_and_its_line(name):
    """It is imported by name, so the type checker cannot see this."""
    reader = reader_of(name)
    assert len(inspect.signature(reader.recognises).parameters) == 1
    data, _, _ = inspect.signature(reader.read).parameters.values()
    gets_bytes = FORMATS[name].is_binary and not isinstance(reader, ReaderOfMany)
    assert data.annotation is (bytes if gets_bytes else str)
