"""Random relations, aimed so that their edges fall among the values of their variables."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any

from cctcsp.engines.brute import allen
from cctcsp.model import Allen, Interval, Scenario
from compare.fuzz.documents import DISTANCES, TABLES, Document
from compare.fuzz.draw.events import within_limits

_MOST_ROWS = 150


class Relations:
    """Each variable has a favourite value, which the share `kindness` of the tests let pass."""

    def __init__(
        self,
        random: Random,
        values: Mapping[str, Sequence[Interval]],
        composites: Mapping[str, Sequence[str]],
        parameters: Mapping[str, Sequence[int]],
        unit: int,
        kindness: float,
    ) -> None:
        self._random, self._unit, self._kindness = random, unit, kindness
        self._composites, self._parameters = composites, parameters
        self._values = dict(values)
        self._favourite = {name: random.choice(own) for name, own in values.items()}
        self._picks = {name: random.choice(members) for name, members in composites.items()}
        for name, members in composites.items():
            self._values[name] = [value for member in members for value in values[member]]
            self._favourite[name] = self._favourite[self._picks[name]]
        self._variables = list(self._values)

    def preferred_values(self, parameters: Mapping[str, int]) -> Scenario:
        """A value for every variable, active or not."""
        events = {name: at for name, at in self._favourite.items() if name not in self._composites}
        return Scenario(events, self._picks, parameters)

    def union(self) -> Document:
        """Some Allen relations, among them that of the preferred values."""
        source, target = self._random.sample(self._variables, 2)
        others = self._random.sample(list(Allen), self._random.choice((1, 1, 2, 3, 5, 7)))
        names = [allen(self._favourite[source], self._favourite[target]), *map(str, others)]
        return {"from": source, "to": target, "allen": list(dict.fromkeys(names))}

    def constraint(self) -> Document:
        random = self._random
        if len(self._variables) > 1 and random.random() < 0.13:
            size = random.randint(2, min(4, len(self._variables)))
            relation = {"disjoint": random.sample(self._variables, size)}
        else:
            relation = self._relation(random.choice(self._variables), share_of_binary=0.8)
        return relation | ({"if": self.conditions()} if random.random() < 0.2 else {})

    def conditions(self, cause: str | None = None) -> list[Document | str]:
        """The first is about `cause`, if that is given."""
        random, drawn = self._random, list[Document | str]()
        for _ in range(random.choices((0, 1, 2, 3), (0 if cause else 4, 70, 22, 4))[0]):
            name = cause if cause and not drawn else random.choice(self._variables)
            is_bare = random.random() < 0.17
            drawn.append(name if is_bare else self._relation(name, share_of_binary=0.4))
        return drawn

    def _relation(self, name: str, share_of_binary: float) -> Document:
        random = self._random
        if self._parameters and random.random() < 0.15:
            parameter = random.choice(list(self._parameters))
            value = random.choice(self._parameters[parameter])
            return {"of": parameter, "value": self._set_around(value, 1)}
        others = [other for other in self._variables if other != name]
        if others and random.random() < share_of_binary:
            return self._binary(*random.sample((name, random.choice(others)), 2))
        return self._unary(name)

    def _aim(self, name: str) -> Interval:
        return self._favourite[name] if self._is_kind() else self._any_value(name)

    def _any_value(self, name: str) -> Interval:
        return self._random.choice(self._values[name])

    def _number_of_tests(self) -> int:
        return self._random.choices((1, 2, 3), (80, 16, 4))[0]

    def _unary(self, name: str) -> Document:
        random, aim = self._random, self._aim(name)
        has_durations = len({value.duration for value in self._values[name]}) > 1
        weights = (5, 5, 5 if has_durations else 1, 12 if name in self._composites else 0)
        keys = ("start", "end", "duration", "picks")
        relation: Document = {"of": name}
        for key in random.choices(keys, weights, k=self._number_of_tests()):
            if key == "picks":
                members = self._composites[name]
                relation[key] = random.sample(members, random.randint(1, max(1, len(members) - 1)))
            else:
                relation[key] = self._set_around(getattr(aim, key), self._unit)
        return relation

    def _binary(self, source: str, target: str) -> Document:
        a, b = self._aim(source), self._aim(target)
        relation: Document = {"from": source, "to": target}
        keys, weights = ("allen", *DISTANCES, *TABLES), (42, 9, 9, 13, 9, 9, 9)
        for key in self._random.choices(keys, weights, k=self._number_of_tests()):
            if key == "allen":
                relation[key] = self._allen(a, b, allen(*map(self._any_value, (source, target))))
            elif key in TABLES:
                relation[key] = self._table(source, target, (a.start, b.start), key == "allowed")
            else:
                of, to = key.split("_to_")
                relation[key] = self._set_around(getattr(b, to) - getattr(a, of), self._unit)
        return relation

    def _allen(self, a: Interval, b: Interval, occurring: str) -> list[str]:
        # All but one that occurs is the sharpest test: to take it for any other is to be wrong.
        if self._random.random() < 0.3:
            return [name.value for name in Allen if name != occurring]
        size = self._random.choice((0, 0, 1, 2, 3, 5, 7, 10))
        names = [name.value for name in self._random.sample(list(Allen), size)]
        return list(dict.fromkeys([*names, allen(a, b)])) if self._is_kind() else names

    def _table(self, source: str, target: str, aim: tuple[int, int], allowed: bool) -> Any:
        random = self._random
        firsts, seconds = (sorted({v.start for v in self._values[n]}) for n in (source, target))
        size = min(_MOST_ROWS, round(len(firsts) * len(seconds) * random.choice((0.2, 0.5, 0.9))))
        rows = [(random.choice(firsts), random.choice(seconds)) for _ in range(size)]
        if random.random() < 0.3:  # rows outside the domains, or between their steps
            rows += [(aim[0] + random.choice((-1, 1, 70)), aim[1]), (aim[0], aim[1] - 1)]
        if self._is_kind():
            rows = [*rows, aim] if allowed else [row for row in rows if row != aim]
        return [[within_limits(time) for time in row] for row in rows]

    def _set_around(self, value: int, unit: int) -> Any:
        random = self._random
        if not self._is_kind():
            value += random.choice((-2, -1, 1, 2)) * random.choice((1, unit))

        def near(*offsets: int) -> int:
            return within_limits(value + random.choice(offsets) * unit)

        low, high = near(0, 0, -1, -2), near(0, 0, 1, 2)
        shapes = (
            near(0),
            {"min": low},
            {"max": high},
            {"min": low, "max": high},
            {"in": [near(0), near(-3, -2, 2, 3)]},
            {"in": [{"max": near(0)}, {"min": near(2, 3)}]},
            {"in": [{"max": near(-2, -3)}, near(0), {"min": near(2), "max": near(3, 70)}]},
        )
        return random.choices(shapes, (2, 5, 5, 4, 2, 1, 1))[0]

    def _is_kind(self) -> bool:
        return self._random.random() < self._kindness
