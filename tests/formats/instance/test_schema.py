"""Keeps the schema in step with the reader."""

import copy
import json

import pytest
from jsonschema import Draft7Validator

import cctcsp
from cctcsp.formats.instance import vocabulary
from cctcsp.formats.instance.schema import schema
from tests import known
from tests.formats.samples import PLAN
from tests.formats.test_fuzz import slots

VALIDATOR = Draft7Validator(schema())


def described_keys():
    for parent, key in slots(schema()):
        if key == "properties":
            yield from parent[key].items()


def test_it_is_a_schema():
    Draft7Validator.check_schema(schema())


def test_it_describes_exactly_the_readers_keys():
    groups = (keys for name, keys in vars(vocabulary).items() if name.endswith("_KEYS"))
    assert {key for key, _ in described_keys()} == {key for keys in groups for key in keys}
    assert all(part["description"] for _, part in described_keys())


def test_it_takes_the_examples_the_cases_and_what_the_writer_makes():
    files = [*known.EXAMPLES.glob("*.json"), *known.CASES.glob("*.json")]
    documents = [json.loads(file.read_text()) for file in files if file.stem != "answers"]
    documents += [line["instance"] for line in known.lines("random.jsonl")[::5]]
    documents += [problem.to_dict() for _, problem, _ in known.all_cases()[::10]]
    for document in documents:
        VALIDATOR.validate(document)


@pytest.mark.parametrize("spoiler", [True, 0.5, [[]], {"novel": 1}, None, "left out"])
def test_it_agrees_with_the_reader_on_shapes(spoiler):
    """But for what rests on other parts of the file, which no schema can see."""
    original = json.loads(PLAN)
    for position in range(len(list(slots(original)))):
        document = copy.deepcopy(original)
        parent, key = list(slots(document))[position]
        parent[key] = spoiler
        if spoiler == "left out":
            del parent[key]
        try:
            cctcsp.Problem.from_dict(document)
        except cctcsp.InputError as error:
            if spoiler in (None, "left out") or "unknown name" in str(error):
                continue
            assert not VALIDATOR.is_valid(document), document
        else:
            assert VALIDATOR.is_valid(document), document
