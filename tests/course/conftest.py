import pytest

from calanus.course import notebooks


@pytest.fixture(scope="session")
def masters():
    return notebooks.masters()
