"""Whatever a file or a document holds, the outcome is a `Problem` or an `InputError`."""

import json
import os
import re
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cctcsp
from cctcsp.formats.instance import vocabulary
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.load import FORMATS
from tests.formats.samples import PLAN, SAMPLES

seeded = settings(
    max_examples=int(os.environ.get("CCTCSP_FUZZ_EXAMPLES", 120)),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

ODD_TOKENS = [
    *("", "\n", " ", "\u00a0", "\x1c", "#", "/*", "//", '"', "\\", "\\ud800", "*", "%...", "%7"),
    *("0", "1", "7", "-1", "1.5", "1e99", "٣", "²", "9" * 15, "9" * 16, "9" * 5000, "null", "[]"),
]
WORDS = [
    *vocabulary.TOP_KEYS,
    *vocabulary.EVENT_KEYS,
    *vocabulary.RELATION_KEYS,
    *vocabulary.SET_KEYS,
    *("bus", "trip", "delay", "delay/0", "-(delay", "25:00", "9999-12-31", "P1Y", "1.5h", "\ud800"),
]
words = st.sampled_from(WORDS)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | words | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(words, inner, max_size=3),
    max_leaves=6,
)


@st.composite
def spoiled_texts(draw, text):
    tokens = re.findall(r"\w+|\s+|.", text)
    places = st.integers(0, len(tokens) - 1)
    others = st.sampled_from(ODD_TOKENS) | st.sampled_from(sorted(set(tokens)))
    for place, other, keep in draw(st.lists(st.tuples(places, others, st.booleans()), max_size=3)):
        tokens[place] = tokens[place] * keep + other
    return "".join(tokens)


@st.composite
def spoiled_documents(draw):
    document = json.loads(PLAN)
    for _ in range(draw(st.integers(1, 2))):
        parent, key = draw(st.sampled_from(list(slots(document))))
        parent[draw(st.just(key) | words) if isinstance(parent, dict) else key] = draw(values)
    return document


def slots(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


def outcome(read, *arguments, **options):
    with suppress(cctcsp.InputError):
        return read(*arguments, **options)
    return None


def assert_sound(problem):
    """What any reader makes, the reader of our own format takes."""
    assert problem is None or cctcsp.Problem.from_dict(json.loads(dumps(problem))) == problem


@pytest.mark.parametrize("sample", SAMPLES)
@seeded
@given(data=st.data())
def test_spoiled_files(read, sample, data):
    assert_sound(outcome(read, data.draw(spoiled_texts(SAMPLES[sample]))))


@seeded
@given(st.binary(max_size=40) | st.text(max_size=40), st.sampled_from([None, *FORMATS]))
def test_any_bytes(read, content, format):
    assert_sound(outcome(read, content, format=format))


@seeded
@given(spoiled_documents())
def test_spoiled_documents_read_alike_from_a_file_and_from_python(read, document):
    problem = outcome(cctcsp.Problem.from_dict, document)
    assert_sound(problem)
    assert outcome(read, document) == problem
