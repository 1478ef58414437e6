"""The ``jupyter-book`` command, without garbage collection.

The process is brief and needs nearly all that it makes, so collecting would only slow it.
"""

import atexit
import gc

if __name__ == "__main__":
    gc.disable()
    atexit.register(gc.freeze)  # Python would collect once more as it ends
    from jupyter_book.cli.main import main

    main()
