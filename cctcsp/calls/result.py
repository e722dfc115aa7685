"""Where the pickles of release 0.1.0 look for these classes."""

from cctcsp.results.result import Best, Checked, Progress, Result  # noqa: F401
