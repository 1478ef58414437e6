import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def originals():
    """The folder of third-party files, with ``models/ID/data`` and ``stations`` in it."""
    if not os.environ.get("CALANUS_ORIGINALS"):
        pytest.skip("set CALANUS_ORIGINALS to the folder of third-party data")
    return Path(os.environ["CALANUS_ORIGINALS"])
