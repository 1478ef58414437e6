import gc
import os
from pathlib import Path

import pytest

# These save time, and must be set before NumPy and the models are imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # every core has its own worker
if (_compiled := Path(__file__).parents[1] / "_build/.work/compiled").is_dir():
    os.environ.setdefault("NUMBA_CACHE_DIR", str(_compiled))  # what the book has compiled
gc.set_threshold(100_000)


def pytest_collection_finish():
    gc.freeze()  # what was imported stays to the end, so it need not be searched for garbage


@pytest.fixture(scope="session")
def originals():
    """The folder of third-party files, with ``models/ID/data`` and ``stations`` in it."""
    if not os.environ.get("CALANUS_ORIGINALS"):
        pytest.skip("set CALANUS_ORIGINALS to the folder of third-party data")
    return Path(os.environ["CALANUS_ORIGINALS"])
