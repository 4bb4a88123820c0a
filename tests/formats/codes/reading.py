"""Reading a code from a string, with its warnings."""

import warnings

from stabenc import read_code
from tests.formats.codes.writers import write


def outcome(folder, content, name="code.txt", **options):
    """The generators as one string, and the warnings without the folder."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        code = read_code(write(folder / name, content), **options)
    generators = " ".join(str(each).replace("_", "I").lstrip("+") for each in code.generators)
    return generators, [str(each.message).replace(f"{folder}/", "") for each in caught]
