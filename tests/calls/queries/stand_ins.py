"""Engines that answer as a real one does, until they are told to stop or to lie."""

from cctcsp.engines import registry
from cctcsp.engines.protocol import Capability, Engine


class Scripted(Engine):
    """Solves by `mac+`. From solve number `fails_at` on, it raises `error` instead."""

    def __init__(self, *capabilities, fails_at=None, error=None, **methods):
        self.capabilities = frozenset({Capability.COMPLETE, *capabilities})
        self.solves = 0
        self._fails_at, self._error = fails_at, error
        vars(self).update(methods)

    def solve(self, problem, run):
        self.solves += 1
        if self._fails_at is not None and self.solves >= self._fails_at:
            raise self._error
        return registry.get_engine("mac+").solve(problem, run)

    def installed(self, monkeypatch):
        """Its name, for the length of the test."""
        monkeypatch.setitem(registry._registered, "scripted", self)
        return "scripted"
