from contextlib import closing

import pytest

from calanus.course import notebooks
from calanus.course.running import Runner


@pytest.fixture(scope="session")
def masters():
    return notebooks.masters()


@pytest.fixture(scope="session")
def runner():
    """One worker for all the tests, as for a class."""
    with closing(Runner(timeout=300)) as runner:
        yield runner
