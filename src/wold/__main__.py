"""Run the command as ``python -m wold``."""

import sys

from wold._cli import main

if __name__ == "__main__":
    sys.exit(main())
