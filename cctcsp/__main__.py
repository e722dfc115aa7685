"""`python -m cctcsp`."""

import os
import sys

if __name__ == "__main__":
    # Python has put the working folder first, where a user's `random.py` would pass for its own.
    if not sys.flags.safe_path and sys.path[0] != os.path.dirname(os.path.dirname(__file__)):
        del sys.path[0]

    from cctcsp.cli.main import main

    main()
