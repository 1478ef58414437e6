import pandas as pd
import pytest

from calanus.forcing import read_forcing


@pytest.fixture
def read(tmp_path):
    """Save each table, text or bytes as a file, and read the files together."""

    def write_and_read(*contents, **options):
        paths = [tmp_path / f"file{number}.csv" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_forcing(*paths, **options)

    return write_and_read
