"""An XCSP3 document that is being written: its variables and constraints, as XML."""

from collections.abc import Iterable, Sequence
from xml.sax.saxutils import quoteattr

from cctcsp.errors import InputError
from cctcsp.formats.findings import escaped
from cctcsp.model import IntegerSet

MOST_CONSTRAINTS = 2_000_000


def too_large(cause: str) -> InputError:
    return InputError(f"the instance is too large to write as XCSP3: {cause}")


class Sheet:
    def __init__(self) -> None:
        self.domains: dict[str, IntegerSet] = {}
        self._declarations: list[str] = []
        self._constraints: list[str] = []
        self._constrained: set[str] = set()

    def variable(self, name: str, values: IntegerSet, note: str | None = None) -> str:
        self.domains[name] = values
        remark = "" if note is None else f" note={quoteattr(escaped(note))}"
        self._declarations.append(f'<var id="{name}"{remark}> {_values(values)} </var>')
        return name

    def auxiliary(self, values: IntegerSet) -> str:
        """The caller makes it a function of the others, so that no solution is doubled."""
        return self.variable(f"x{len(self.domains)}", values)

    def add(self, tag: str, scope: Iterable[str], content: str = "", **parts: object) -> None:
        if len(self._constraints) == MOST_CONSTRAINTS:
            raise too_large(f"it takes over {MOST_CONSTRAINTS:,} constraints")
        self._constrained.update(scope)
        content += " ".join(f"<{part}> {text} </{part}>" for part, text in parts.items())
        self._constraints.append(f"<{tag}> {content} </{tag}>")

    def restrict(self, name: str, values: IntegerSet) -> None:
        self.add("extension", [name], list=name, supports=_values(values))

    def table(self, scope: Sequence[str], rows: Iterable[Iterable[object]], allowed: bool) -> None:
        tuples = "".join(f"({','.join(map(str, row))})" for row in rows)
        kind = "supports" if allowed else "conflicts"
        self.add("extension", scope, "", list=" ".join(scope), **{kind: tuples})

    def text(self, objective: str | None, note: str) -> str:
        if not self.domains:
            self.auxiliary(IntegerSet.single(0))
        # Solvers drop a variable that no constraint names, and then count too few solutions.
        for name, values in self.domains.items():
            if name not in self._constrained:
                self.restrict(name, values)
        sections = {"variables": self._declarations, "constraints": self._constraints}
        if objective:
            sections["objectives"] = [f"<minimize> {objective} </minimize>"]
        kind = "COP" if objective else "CSP"
        lines = [f'<instance format="XCSP3" type="{kind}" note={quoteattr(escaped(note))}>']
        for tag, entries in sections.items():
            lines += [f"  <{tag}>", *(f"    {entry}" for entry in entries), f"  </{tag}>"]
        return "\n".join([*lines, "</instance>\n"])


def _values(values: IntegerSet) -> str:
    return " ".join(str(low) if low == high else f"{low}..{high}" for low, high in values.ranges)
