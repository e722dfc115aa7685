"""Tells a search step by step. The kernel pauses after each propagation, and its trail is read."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from cctcsp.model import IntegerSet, Scenario
from cctcsp.wording.phrases import Phrases, listed
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.worker import Worker
from native_search.kernel.rows import words_for
from native_search.network.atoms import bits
from native_search.network.domains import Segment

# As in kernel/state.pxd.
_NONE, _BY_DECISION, _BY_BOUND = -1, -2, -3
_OUTSIDE = 1

_MOST_RANGES = 6


def find_traced(worker: Worker, below: int | None, say: Callable[[str], None]) -> Scenario | None:
    """Without restarts, so that the story is one tree."""
    worker.search.single_steps = True
    worker.start(below)
    narrator = _Tracer(worker)
    goal = "" if below is None else f", for a {worker.domains.problem.minimize} under {below}"
    say(f"Before any choice{goal}:")
    # As in the paper, arc consistency on the initial variables comes first.
    is_in_first_phase = worker.strategy.plus
    worker.search.prune_dormant(False)
    while (outcome := worker.advance()) is not Outcome.TREE_ENDED:
        if outcome is Outcome.AT_SCENARIO:
            say("Every active variable has its value: a scenario.")
            return worker.scenario()
        if outcome is not Outcome.SLICE_ENDED:
            for line in narrator.step(has_failed=outcome is Outcome.AT_FAILURE):
                say(line)
        if is_in_first_phase and outcome is Outcome.AT_FIXPOINT:
            is_in_first_phase = False
            worker.search.prune_dormant(True)
    say("No choice is left to try.")
    return None


class _Tracer:
    def __init__(self, worker: Worker) -> None:
        self._memory = worker.memory
        self._domains = worker.domains
        self._phrases = Phrases(worker.domains.problem)
        self._first_words: list[int] = worker.layout.each_variable.word.tolist()
        self._told_step: dict[str, int] | None = None
        self._told_changes = 0

    def step(self, *, has_failed: bool) -> Iterator[str]:
        path = self._memory.path()
        indent = "  " * sum(step["side"] != _OUTSIDE for step in path[:-1])
        if path and path[-1] != self._told_step:
            self._told_step, self._told_changes = path[-1], path[-1]["changes_before"]
            yield indent + self._decision(path[-1])
        changes = self._memory.changes(self._told_changes)
        self._told_changes += len(changes)
        for line in self._effects(changes):
            yield f"{indent}  {line}"
        if has_failed:
            yield f"{indent}  That fails{self._cause_of_failure(changes)}."

    def _decision(self, step: dict[str, int]) -> str:
        values = self._values(step["variable"], bits(range(step["low"], step["high"] + 1)))
        return f"So not {values}." if step["side"] == _OUTSIDE else f"Try {values}."

    def _effects(self, changes: list[dict[str, int]]) -> Iterator[str]:
        """Replays the changes from the state before them, a variable and a cause at a time."""
        left = {change["variable"]: self._domain(change["variable"]) for change in changes}
        status = {v: int(self._memory.arrays["status"][v]) for v in left}
        for change in changes:
            left[change["variable"]] |= self._lost(change)
            status[change["variable"]] -= change["word"] == _NONE
        for (variable, cause, is_status), group in groupby(changes, _kind_of):
            if is_status:
                if not status[variable]:
                    yield f"{self._name(variable)} becomes active{self._reason(cause, left)}."
                status[variable] += len(list(group))
                continue
            lost = sum(map(self._lost, group))
            left[variable] &= ~lost
            if cause != _BY_DECISION:
                loss = self._loss(variable, lost, left[variable], bool(status[variable]))
                yield f"{loss}{self._reason(cause, left)}."

    def _loss(self, variable: int, lost: int, left: int, is_active: bool) -> str:
        name = self._name(variable)
        if not left:
            return f"{name} has no value left" if is_active else f"{name} can no longer happen"
        members = self._domains.problem.composites.get(self._key(variable), ())
        masks = {member: bits(self._domains.places[member].values) for member in members}
        gone = [member for member, mask in masks.items() if mask & lost and not mask & left]
        parts = [self._phrases.name(member) for member in gone]
        if rest := lost & ~sum(masks[member] for member in gone):
            parts.append(self._values(variable, rest))
        return f"Ruled out: {listed(parts)}"

    def _reason(self, cause: int, left: dict[int, int]) -> str:
        if cause < 0:
            return ", by the bound" if cause == _BY_BOUND else ""
        if left.get(cause, self._domain(cause)):
            return f", because of {self._name(cause)}"
        return f", as {self._name(cause)} cannot happen"

    def _cause_of_failure(self, changes: list[dict[str, int]]) -> str:
        if changes and not self._domain(last := changes[-1]["variable"]):
            return f": {self._name(last)} is needed, and has no value"
        return ": a constraint or the bound cannot hold"

    def _values(self, variable: int, mask: int) -> str:
        if not self._key(variable):
            return "some combinations of parameter values"
        parts = []
        for index in self._domains.wholes[variable].segments:
            segment, name = self._domains.segments[index], self._domains.segment_names[index]
            if starts := _starts(segment, mask):
                parts.append(self._segment_values(name, segment, starts))
        more = len(parts) - _MOST_RANGES
        return listed(parts if more <= 1 else [*parts[:_MOST_RANGES], f"{more} more"], "or")

    def _segment_values(self, name: str, segment: Segment, starts: IntegerSet) -> str:
        phrases, shown = self._phrases, IntegerSet(starts.ranges[:_MOST_RANGES])
        more = "" if shown == starts else " and others"
        if name in self._domains.problem.parameters:
            return f"{name} being {phrases.numbers(shown)}{more}"
        has_one_duration = len(self._domains.places[name].segments) == 1
        lasting = "" if has_one_duration else f" for {phrases.duration(segment.duration)}"
        return f"{phrases.name(name)} starting {phrases.times(shown)}{more}{lasting}"

    def _key(self, variable: int) -> str:
        return self._domains.names[variable] if variable < len(self._domains.names) else ""

    def _name(self, variable: int) -> str:
        key = self._key(variable)
        return self._phrases.name(key) if key else "the parameters' combination"

    def _domain(self, variable: int) -> int:
        first, words = self._first_words[variable], words_for(self._domains.size(variable))
        return int.from_bytes(self._memory.arrays["bits"][first : first + words].data, "little")

    def _lost(self, change: dict[str, int]) -> int:
        if change["word"] == _NONE:
            return 0
        return change["bits"] << 64 * (change["word"] - self._first_words[change["variable"]])


def _kind_of(change: dict[str, int]) -> tuple[int, int, bool]:
    return change["variable"], change["cause"], change["word"] == _NONE


def _starts(segment: Segment, mask: int) -> IntegerSet:
    """From the first to the last start of each run of the mask's values in the segment."""
    digits = f"{mask >> segment.low & (1 << segment.size) - 1:b}"[::-1]
    runs = (run.span() for run in re.finditer("1+", digits))
    start, step = segment.start, segment.step
    return IntegerSet(tuple((start + a * step, start + (b - 1) * step) for a, b in runs))
