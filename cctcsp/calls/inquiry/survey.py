"""Where the pickles of release 0.1.0 look for these classes."""

from cctcsp.results.analysis import Activity, Bounds, Extent  # noqa: F401
