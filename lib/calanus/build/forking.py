"""Execute chapters in copies of a process that has already imported the other libraries.

Imports, and the first calls of numba and matplotlib, take some five seconds in every chapter. A
copy (a *fork*) starts with all that done, and still shares nothing with the chapter before it.
Forks are safe only on Linux. Elsewhere, each chapter starts new processes.

The process reads one line of JSON for each chapter, and ends each answer with `DONE`.
"""

import gc
import io
import json
import multiprocessing
import os
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

from calanus.build import kernel, launcher
from calanus.build.runners import DONE

# None of ours: they read the settings of one chapter as they are imported.
LIBRARIES = [
    "ipykernel.kernelapp",
    "matplotlib.pyplot",
    "pandas.io.formats.style",
    "scipy.integrate",
    "scipy.interpolate",
    "scipy.ndimage",
    "scipy.stats",
]


def warm_up() -> None:
    """Import the libraries, and use those that load more at their first call."""
    os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")  # as a kernel
    for library in LIBRARIES:
        import_module(library)
    import_module("xarray").DataArray([0.0]).sum()
    import_module("numba").njit(lambda x: x + 1.0)(0.0)
    figure = import_module("matplotlib.figure").Figure()
    figure.text(0, 0, "$x$")
    figure.savefig(io.BytesIO(), format="pdf")


class WaitingKernel:
    """A fork that becomes a kernel when it is told how. Jupyter handles it like a `Popen`."""

    stdin = stdout = stderr = None

    def __init__(self) -> None:
        receiver, self._sender = multiprocessing.Pipe(duplex=False)
        self.pid, self._status = _fork(lambda: self._become_kernel(receiver)), -1
        receiver.close()

    def _become_kernel(self, receiver: Connection) -> int:
        self._sender.close()
        try:
            connection_file = receiver.recv()
        except EOFError:  # the notebook failed before it needed a kernel
            return 0
        os.setsid()  # so that Jupyter can stop its workers with it
        launcher.launch(
            [
                "-f",
                connection_file,
                *kernel.KERNEL_OPTIONS,
                f"--IPKernelApp.parent_handle={os.getppid()}",
            ]
        )
        return 0

    def start(self, connection_file: str) -> None:
        with self._sender as sender:
            sender.send(connection_file)

    def poll(self, how: int = os.WNOHANG) -> int | None:
        if self._status < 0 and (ended := os.waitpid(self.pid, how))[0]:
            self._status = ended[1]
        return None if self._status < 0 else self._status

    def wait(self) -> int | None:
        return self.poll(0)

    def send_signal(self, signal: int) -> None:
        os.kill(self.pid, signal)


def _manager_of(waiting: Any) -> type[AsyncKernelManager]:
    """A kind of kernel manager that starts this `WaitingKernel`, and not a new process."""

    class Provisioner(LocalProvisioner):
        async def launch_kernel(self, cmd: list[str], **_: Any) -> Any:
            waiting.start(cmd[cmd.index("-f") + 1])
            self.process, self.pid, self.pgid = waiting, waiting.pid, waiting.pid
            return self.connection_info

    class Manager(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**options)
            self.provisioner = Provisioner(kernel_spec=self.kernel_spec, parent=self)

    return Manager


def _fork(work: Callable[[], int]) -> int:
    """Do the work in a copy of this process, which then ends as a program does. Return its id."""
    if pid := os.fork():
        return pid
    sys.exit(work())


def _execute(folder: str, environment: dict[str, str]) -> NoReturn:
    os.chdir(folder)
    os.environ.update(environment)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # the next chapter's line is not for this one
    status = kernel.main(kernel_manager_class=_manager_of(WaitingKernel()))
    sys.stdout.flush()
    os._exit(status)  # Python would take every library apart first


if __name__ == "__main__":
    launcher.economise()
    warm_up()
    gc.freeze()  # a collection in a fork would copy all of this memory
    print(f"{DONE}0", flush=True)
    for line in sys.stdin:
        _, status = os.waitpid(_fork(partial(_execute, **json.loads(line))), 0)
        print(f"{DONE}{status}", flush=True)
