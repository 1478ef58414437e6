"""Start an IPython kernel without the work that only a person at a notebook needs."""

import atexit
import gc
import os
import sys
from typing import Any


def economise() -> None:
    """Call this before ipykernel is imported."""
    gc.set_threshold(100_000)  # collecting less often saves a second in each chapter
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # importing it takes a second


def launch(arguments: list[str]) -> None:
    """Be a kernel until Jupyter asks it to stop."""
    from ipykernel.kernelapp import IPKernelApp

    app = IPKernelApp.instance()
    app.initialize(arguments)
    atexit.register(_end, app.shell)  # it runs after a notebook's own, and before ipykernel's
    app.start()


def _end(shell: Any) -> None:
    """End without closing Jupyter's channels, which often hangs until Jupyter loses patience."""
    gc.freeze()
    shell.reset(new_session=False)  # this closes the files that the notebook left open
    os._exit(0)


if __name__ == "__main__":
    economise()
    launch(sys.argv[1:])
