import numpy as np
import pytest

from stabenc.build.search.control import Control


@pytest.fixture
def plain_python():
    """For helpers of kernels, which run uncompiled when Python calls them. Their hashes overflow by design."""
    with np.errstate(over="ignore"):
        yield


@pytest.fixture
def control():
    return Control(1, None, None, None)
