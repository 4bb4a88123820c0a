import warnings

import pytest

from stabenc import read_code
from tests.formats.codes.writers import write


@pytest.fixture
def read(tmp_path):
    return lambda content, name="code.txt", **options: read_code(write(tmp_path / name, content), **options)


@pytest.fixture
def read_content(tmp_path):
    """The generators in a file of these bytes, and its warnings."""

    def run(content, **options):
        (tmp_path / "code").write_bytes(content)
        with warnings.catch_warnings(record=True, action="always") as caught:
            code = read_code(tmp_path / "code", **options)
        return list(map(str, code.generators)), " ".join(str(each.message) for each in caught)

    return run
