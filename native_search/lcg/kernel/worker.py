# cython: language_level=3, infer_types=True
# distutils: language = c++
"""One search on one model, as Python sees it. All work enters the kernel through `_enter`."""

from array import array
from typing import Any

import cython
from cython.cimports.cctcsp.invariants import IS_DEBUG
from cython.cimports.native_search.kernel.bits import Bool, i64, u64
from cython.cimports.native_search.lcg.kernel.boxes import Boxes
from cython.cimports.native_search.lcg.kernel.branching import Brancher
from cython.cimports.native_search.lcg.kernel.containers import (
    Address,
    LongSpan,
    LongVector,
    Work,
    catching,
)
from cython.cimports.native_search.lcg.kernel.loading import Loader
from cython.cimports.native_search.lcg.kernel.search import Outcome, Search
from cython.cimports.native_search.lcg.kernel.state import (
    LiteralVector,
    Store,
    buffer_of,
    true_literal,
)
from cython.cimports.native_search.lcg.propagators.differences import Differences

DECAY = cython.declare(cython.double, 0.93)


@cython.final
@cython.cclass
class Worker:
    """After an exception it is of no further use. `OverflowError` says that it gave up."""

    search: Search
    boxes: Boxes
    loader: Loader
    stop_flag: bytearray
    given: LongSpan
    slice: i64

    def __init__(self, model: Any, seed: u64, stop_flag: bytearray, verifies: Bool) -> None:
        store: Store = Store()
        self.stop_flag = stop_flag
        store.stop_flag, store.verifies = stop_flag, verifies
        differences = Differences()
        self.loader = Loader(model, [differences, *model.propagators(differences)])
        self.search = Search(model, store, differences, Brancher(seed, DECAY))
        self.boxes = Boxes(model, self.search)
        _enter(self, _load)

    def advance(self, work: i64) -> Any:
        """Searches for about so long. With an objective it goes on past solutions."""
        self.slice = work
        return cython.cast(Outcome, _enter(self, _advance))

    def advance_listing(self, work: i64) -> Any:
        """Like `advance`, and each solution is a new `box`."""
        self.slice = work
        return cython.cast(Outcome, _enter(self, _advance_listing))

    def assume(self, booleans: Any) -> None:
        self.given.view(buffer_of(booleans, ()))
        _enter(self, _assume)

    def adopt(self, solution: Any) -> None:
        """Takes another worker's better solution as its own best."""
        self.given.view(buffer_of(solution, ()))
        if self.given.size() != self.search.model_views:
            raise ValueError("the solution is not of this model")
        _enter(self, _adopt)

    def solution(self) -> Any:
        """The last one. A variable's value stands at its positive view."""
        return _copied(cython.address(self.search.store.incumbent))

    def box(self) -> Any:
        """The lower bound of each view."""
        return _copied(cython.address(self.boxes.bounds))

    def core(self) -> list[int]:
        """Once the search is exhausted: those of the assumed Booleans that suffice for that."""
        return [self.search.core[index].view for index in range(self.search.core.size())]

    @property
    def solutions(self) -> int:
        return self.search.solutions

    @property
    def bound(self) -> int:
        """No solution that is better than the best so far has a lower objective."""
        return self.search.bound

    @property
    def work(self) -> int:
        return self.search.store.work

    def stats(self) -> dict[str, int]:
        return {
            "conflicts": self.search.analyzer.conflicts,
            "decisions": self.search.decisions,
            "restarts": self.search.restarts,
        }


def is_debug_build() -> bool:
    return IS_DEBUG


@cython.cfunc
def _copied(values: cython.pointer[LongVector]) -> object:
    return array("q", cython.cast(cython.p_char, values.data())[: 8 * values.size()])


@cython.cfunc
@cython.exceptval(-1)
def _enter(worker: Worker, work: Work) -> cython.int:
    address: Address = cython.cast(Address, worker)
    with cython.nogil:
        result: cython.int = catching(work, address)
    return result


@cython.cfunc
@cython.nogil
def _load(address: Address) -> cython.int:
    _load_into(cython.cast(Worker, address).search, cython.cast(Worker, address).loader)
    return 0


@cython.cfunc
@cython.nogil
def _load_into(search: Search, loader: Loader) -> cython.void:
    search.is_infeasible = not loader.load(search.store, search.differences)
    search.brancher.grow(search.store)


@cython.cfunc
@cython.nogil
def _advance(address: Address) -> cython.int:
    return cython.cast(Worker, address).search.advance(cython.cast(Worker, address).slice)


@cython.cfunc
@cython.nogil
def _advance_listing(address: Address) -> cython.int:
    return cython.cast(Worker, address).boxes.advance(cython.cast(Worker, address).slice)


@cython.cfunc
@cython.nogil
def _assume(address: Address) -> cython.int:
    booleans = cython.cast(Worker, address).given
    literals = cython.declare(LiteralVector)
    for index in range(booleans.size()):
        literals.push_back(true_literal(booleans[index]))
    cython.cast(Worker, address).search.assume(cython.address(literals))
    return 0


@cython.cfunc
@cython.nogil
def _adopt(address: Address) -> cython.int:
    _adopt_into(cython.cast(Worker, address).search, cython.cast(Worker, address).given)
    return 0


@cython.cfunc
@cython.nogil
def _adopt_into(search: Search, solution: LongSpan) -> cython.void:
    search.store.incumbent.resize(solution.size())
    for view in range(solution.size()):
        search.store.incumbent[view] = solution[view]
    search.demand_better()
