"""`python -m cctcsp`."""

from cctcsp.cli.main import main

if __name__ == "__main__":
    main()
