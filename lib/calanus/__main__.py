"""``python -m calanus`` is the command ``calanus``."""

import sys

from calanus.cli import main

if __name__ == "__main__":
    sys.exit(main())
