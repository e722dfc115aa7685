"""Activation rules. Files hold them by the ten thousand, so the plainest skip the general path."""

from cctcsp.formats.findings import Findings, Path
from cctcsp.formats.instance import shapes
from cctcsp.formats.instance.names import Names
from cctcsp.formats.instance.relations import RelationReader
from cctcsp.formats.instance.shapes import Fields
from cctcsp.formats.instance.vocabulary import RULE_KEYS
from cctcsp.model import Rule


class RuleReader:
    def __init__(self, findings: Findings, names: Names, relations: RelationReader) -> None:
        self._findings = findings
        self._names = names
        self._relations = relations

    def rules(self, value: object, path: Path) -> tuple[Rule, ...]:
        """The sound ones."""
        rules = []
        targets: dict[str, str] = {}
        known = self._relations.known_conditions
        for position, item in enumerate(shapes.items(value)):
            if type(item) is dict and len(item) == 2 and type(name := item.get("activate")) is str:
                conditions = known(item.get("if")) if name in targets else None
                if conditions is not None:
                    rules.append(Rule(conditions, targets[name]))
                    continue
            if rule := self._findings.attempt(self._rule, item, (*path, position)):
                rules.append(rule)
                targets[rule.target] = rule.target
        return tuple(rules)

    def _rule(self, value: object, path: Path) -> Rule | None:
        fields = Fields(value, RULE_KEYS, path, self._findings)
        conditions = fields.require("if", self._relations.conditions)
        target = fields.require("activate", self._names.activatable)
        notes = fields.notes()
        return None if conditions is None or target is None else Rule(conditions, target, *notes)
