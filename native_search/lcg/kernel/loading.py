# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Fills a store from a model."""

from array import array
from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32
from cython.cimports.native_search.lcg.kernel.containers import Address
from cython.cimports.native_search.lcg.kernel.loading import TaskPair, Variable
from cython.cimports.native_search.lcg.kernel.nogoods import add_clause
from cython.cimports.native_search.lcg.kernel.propagation import wake
from cython.cimports.native_search.lcg.kernel.state import (
    NONE,
    Branching,
    LiteralVector,
    Propagator,
    Store,
    buffer_of,
    true_literal,
)
from cython.cimports.native_search.lcg.kernel.trail import add_variable, poll_stop
from cython.cimports.native_search.lcg.propagators.differences import (
    Difference,
    Differences,
    pair_key,
)

VARIABLE = cython.declare(Variable)
DIFFERENCE = cython.declare(Difference)
TASK_PAIR = cython.declare(TaskPair)


@cython.cclass
class Loader:
    """It owns the propagators, so it must live as long as the store."""

    def __init__(self, model: Any, propagators: list[Any]) -> None:
        addresses = array("q")
        propagator: Propagator
        for propagator in propagators:
            addresses.append(cython.cast(cython.Py_ssize_t, cython.cast(Address, propagator)))
        self.model, self.propagators = model, [*propagators, addresses]
        self.addresses.view(buffer_of(addresses, ()))
        self.variables.view(buffer_of(model.variables, VARIABLE))
        self.differences.view(buffer_of(model.differences, DIFFERENCE))
        self.ordered.view(buffer_of(model.ordered, TASK_PAIR))
        self.clauses.view(buffer_of(model.clauses, ()))

    @cython.cfunc
    @cython.nogil
    def load(self, s: Store, differences: Differences) -> Bool:
        """False says that the clauses alone have no solution."""
        for index in range(self.variables.size()):
            variable = self.variables[index]
            branching = cython.cast(Branching, variable.branching)
            add_variable(s, variable.low, variable.high, variable.presence, branching)
        differences.grow(s)
        for index in range(self.differences.size()):
            poll_stop(s)
            differences.add(s, self.differences[index])
        for index in range(self.ordered.size()):
            differences.ordered_tasks.add(
                pair_key(self.ordered[index].first, self.ordered[index].second)
            )
        s.slots.resize(self.addresses.size())
        for number in range(self.addresses.size()):
            poll_stop(s)
            _attach(s, number, cython.cast(Address, self.addresses[number]))
        return self._load_clauses(s)

    @cython.cfunc
    @cython.nogil
    def _load_clauses(self, s: Store) -> Bool:
        """Each is a run of Booleans that NONE ends."""
        negated = cython.declare(LiteralVector)
        for index in range(self.clauses.size()):
            if self.clauses[index] != NONE:
                negated.push_back(true_literal(self.clauses[index] ^ 1))
                continue
            poll_stop(s)
            if not add_clause(s, cython.address(negated)):
                return False
            negated.clear()
        return True


@cython.cfunc
@cython.nogil
def _attach(s: Store, number: i32, address: Address) -> cython.void:
    cython.cast(Propagator, address).number = number
    s.slots[number].propagator = address
    s.slots[number].priority = cython.cast(Propagator, address).priority
    cython.cast(Propagator, address).attach(s)
    wake(s, number)
