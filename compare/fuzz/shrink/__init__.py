"""From a failure to a minimal instance that still shows it."""

from compare.fuzz.shrink.shrinker import Shrunk, shrink

__all__ = ["Shrunk", "shrink"]
