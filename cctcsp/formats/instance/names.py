"""The one name space of events, composites and parameters."""

from collections.abc import Iterator

from cctcsp.formats.findings import Findings, Path, Refusal, described, quoted, unknown
from cctcsp.formats.instance import shapes

EVENT, COMPOSITE, PARAMETER = "an event", "a composite", "a parameter"


class Names:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self.kinds: dict[str, str] = {}
        self.owner: dict[str, str] = {}

    def declare(self, kind: str, value: object, path: Path) -> Iterator[tuple[str, object]]:
        """Takes in the keys of an object, and yields each sound one with its definition."""
        for key, definition in shapes.entries(value, path, self._findings):
            name = self._findings.attempt(self._new, key, (*path, key))
            if name is not None:
                self.kinds[name] = kind
                yield name, definition

    def known(self, value: object, path: Path) -> str:
        if not isinstance(value, str):
            raise Refusal(f"expected a name in quotes, not {described(value)}")
        if value not in self.kinds:
            raise Refusal(unknown("name", value, self.kinds))
        return value if type(value) is str else shapes.text(value)

    def variable(self, value: object, path: Path) -> str:
        name = self.known(value, path)
        if self.kinds[name] is PARAMETER:
            raise Refusal(f"{quoted(name)} is a parameter, not an event or a composite")
        return name

    def activatable(self, value: object, path: Path) -> str:
        """A variable that may be initial, or the target of a rule."""
        name = self.variable(value, path)
        if name in self.owner:
            raise Refusal(
                f"{quoted(name)} is a member of {quoted(self.owner[name])}, "
                "which alone activates it"
            )
        return name

    def members(self, composite: str, value: object, path: Path) -> tuple[str, ...]:
        """Reads a composite's definition."""

        def member(item: object, place: Path) -> str:
            name = self.known(item, place)
            if self.kinds[name] is not EVENT:
                raise Refusal(
                    f"a member must be an event, and {quoted(name)} is {self.kinds[name]}"
                )
            if self.owner.get(name) == composite:
                raise Refusal(f"{quoted(name)} is listed twice")
            if name in self.owner:
                both = f"{quoted(self.owner[name])} and {quoted(composite)}"
                raise Refusal(f"{quoted(name)} cannot be a member of both {both}")
            self.owner[name] = composite
            return name

        if shapes.is_list(value) and not shapes.items(value):
            raise Refusal("a composite needs at least one member")
        return tuple(shapes.one_or_each(value, member, path, self._findings))

    def _new(self, value: object, path: Path) -> str:
        name = shapes.text(value)
        if not name:
            raise Refusal("a name cannot be empty")
        if name in self.kinds:
            raise Refusal(f"{quoted(name)} is already the name of {self.kinds[name]}")
        return name
