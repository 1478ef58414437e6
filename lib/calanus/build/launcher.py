"""Start an IPython kernel without the work that only a person at a notebook needs."""

import atexit
import gc
import sys


def economise() -> None:
    """Call this before ipykernel is imported."""
    gc.set_threshold(100_000)  # collecting less often saves a second in each chapter
    atexit.register(gc.freeze)  # Python would collect once more as it ends
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # importing it takes a second


def launch(arguments: list[str]) -> None:
    """Be a kernel until Jupyter asks it to stop."""
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance(arguments)


if __name__ == "__main__":
    economise()
    launch(sys.argv[1:])
