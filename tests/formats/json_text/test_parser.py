"""The standard library's parser is the reference."""

import json
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cctcsp.formats.findings import Refusal
from cctcsp.formats.json_text.document import JsonText
from cctcsp.formats.json_text.parser import Parser
from tests.formats.test_fuzz import seeded, spoiled_texts

numbers = st.integers(-9, 99) | st.integers(-(10**16), 10**16)
documents = st.recursive(
    st.none()
    | st.booleans()
    | numbers
    | st.floats(-1e9, 1e9)
    | st.text(max_size=5)
    | st.lists(st.lists(numbers, min_size=2, max_size=2), max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.just("if") | st.text(max_size=2), inner, max_size=3)
    ),
    max_leaves=8,
)
TRICKY = '[{"if": [[1, -2], [30, 4]]}, {"if": [[1, -2], [30, 4]]}, {"if": "a\\"]"}, 1.5e1, null]'


def parsed(text, compact):
    """As text, which tells 1 from true and from 1.0."""
    return json.dumps(JsonText(text, compact=compact).value(), default=np.ndarray.tolist)


def size(value):
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(size, parts))


@seeded
@given(documents, st.sampled_from([None, 1]), st.booleans())
def test_json_is_read_as_the_standard_parser_reads_it(document, indent, ascii_only):
    text = json.dumps([document, document], indent=indent, ensure_ascii=ascii_only)
    commented = text.replace("\n", " /* ] */ // [\n")
    for compact in (False, True):
        assert parsed(commented, compact) == json.dumps(json.loads(text))
    assert Parser(commented.encode(), False).census() == (1 + 2 * size(document), 0)


@seeded
@given(spoiled_texts(TRICKY))
def test_the_shortcuts_take_and_refuse_the_same_as_the_plain_path(text):
    def outcome(compact):
        try:
            value = JsonText(text, compact=compact).value()
        except Refusal as refusal:
            return str(refusal)
        return json.dumps(value, default=lambda v: str(v) if type(v) is Decimal else v.tolist())

    assert outcome(True) == outcome(False)


def test_tables_become_arrays_and_equal_conditions_one_object():
    first, second, *_ = JsonText(TRICKY, compact=True).value()
    assert first["if"].dtype == np.int64
    assert first["if"] is second["if"]


@pytest.mark.parametrize("text", ["1.0000000000000000001", "1e-400", "1e400", "9007199254740993.0"])
def test_no_number_is_rounded_to_a_whole_one(text):
    assert JsonText(text).value() == Decimal(text)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('{"é": 1 "b": 2}', 1, 'column 9: expected a comma or "}", not the text "b"'),
        ('{"a": [1,\n2\n\n', 2, "the file ends here"),
        ('{"a": "b\n}', 1, "expected a closing quote, but the line ends here"),
        ("{\n'a': 1}", 2, "straight double quotes"),
        ("{\u201ca\u201d: 1}", 1, "straight double quotes"),
        ("{a: 1}", 1, "text goes in double quotes"),
        ("[1,\u00a02]", 1, "U+00A0 NO-BREAK SPACE"),
        ('["a\tb"]', 1, "U+0009"),
        ("[09]", 1, "no leading zero"),
        ("[19:30]", 1, "a clock time goes in double quotes"),
        ("[True]", 1, "true, false and null"),
        ("[NaN]", 1, "numbers must be finite"),
        ("```json\n{}\n```", 1, "Markdown fence"),
        ("[1,,2]", 1, 'expected a value, not ","'),
        ("[[1,2][3,4]]", 1, "expected a comma"),
        ("[1]\n/* open", 2, "never closed"),
        ("{}\n{}", 2, "expected the end of the file"),
        (r'["C:\users"]', 1, "for a backslash"),
    ],
)
def test_a_slip_is_named_with_its_place(text, line, cause):
    with pytest.raises(Refusal) as error:
        JsonText(text, compact=True).value()
    assert error.value.line == line
    assert cause in str(error.value)


def test_a_path_leads_to_its_line():
    text = JsonText('// [\n{"A-b": [\n"]\\"", /* } */\n{"c":\n[[1, 2],\n[3, 4]]}]}', compact=True)
    paths = [(), ("a_b", 0), ("a_b", 1), ("a_b", 1, "c", 1), ("a_b", 1, "missing")]
    assert text.lines(paths) == [2, 3, 4, 6, 4]
