"""A local search that can be paused and resumed."""

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import Scenario
from native_search.local.kernel.loop import SearchLoop
from native_search.local.layout.layout import Layout
from native_search.network.network import Network

_MOST_MOVES = 1 << 62


class LocalSearch:
    """Only reads the network. Its path depends on the seed, not on how the moves are portioned."""

    def __init__(
        self, network: Network, run: Run, method: str, *, walk: float = 0, tabu_size: int = 0
    ) -> None:
        layout = Layout(network, run)
        self._domains = network.domains
        self._sizes = layout.sizes
        self.loop = SearchLoop(layout, method, run.seed, run.stop_flag, walk, tabu_size)

    def advance(self, moves: int) -> Scenario | None:
        """A scenario, if one is found within so many more moves and before `run.stop`."""
        self.loop.advance(min(moves, _MOST_MOVES))
        return self.best() if self.loop.fewest == 0 else None

    def best(self) -> Scenario | None:
        """The assignment that broke the fewest constraints, and nothing but constraints."""
        return self._decode(self.loop.best) if self.loop.fewest >= 0 else None

    def current(self) -> Scenario | None:
        """None while an active event has no value under the parameters."""
        return None if self.loop.broken is None else self._decode(self.loop.values)

    @property
    def stats(self) -> dict[str, int]:
        return self.loop.stats

    def _decode(self, values: NDArray[np.int32]) -> Scenario:
        return self._domains.scenario(np.where(values < self._sizes, values, -1).tolist())


class Walker(LocalSearch):
    """The search of the engine `walk`."""

    def __init__(self, network: Network, run: Run) -> None:
        super().__init__(network, run, "walk")
