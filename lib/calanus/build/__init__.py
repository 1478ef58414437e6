"""The machinery behind ``calanus book`` and ``calanus rerun``. The commands are its public face."""

import sys

# jsonschema imports this wherever JupyterLab has installed it, which costs each process of a build
# two seconds. It only checks IRIs, and notebooks have none. None makes the import fail at once.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
