from itertools import combinations, product

import pytest

import cctcsp
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.xcsp3 import reader
from tests import known
from tests.formats.samples import XCSP3

PAIR = '<array id="x" size="[2]"> 0..1 </array>'


def instance(variables, constraints=""):
    sections = f"<variables>{variables}</variables>\n<constraints>{constraints}</constraints>"
    return f'<instance format="XCSP3" type="CSP">\n{sections}\n</instance>'


def extension(scope, tuples, kind="supports"):
    return f"<extension><list>{scope}</list><{kind}>{tuples}</{kind}></extension>"


def different(content):
    return f"<allDifferent>{content}</allDifferent>"


def group(template, *arguments):
    return f"<group>{template}{''.join(f'<args>{each}</args>' for each in arguments)}</group>"


def solutions(problem):
    scenarios = cctcsp.scenarios(problem, engine="brute")
    return sorted(tuple(s.events[name].start for name in problem.events) for s in scenarios)


def test_groups_blocks_ranges_and_stars(read):
    # x alternates; y is 1 with either x[0], or 3 with x[0] = 1, and 4 is ruled out.
    assert solutions(read(XCSP3)) == [(1, 0, 1, 0), (1, 1, 0, 1), (3, 1, 0, 1)]


@pytest.mark.parametrize(
    ("domain", "values"),
    [
        ("-2..0", [-2, -1, 0]),
        ("1 4 7", [1, 4, 7]),
        ("9 1 3", [1, 3, 9]),
        ("0 4..5", [0, 4, 5]),
        ("", []),
    ],
)
def test_a_domain(read, domain, values):
    assert solutions(read(instance(f'<var id="x">{domain}</var>'))) == [(v,) for v in values]


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        (extension("x[1] x[0]", "(0, 1) (+1,-7)"), [(1, 0)]),
        (extension("x[]", ""), []),
        (extension("x[]", "(0,*)", "conflicts"), [(1, 0), (1, 1)]),
        (extension("x[0] x[0]", "(0,1)(1,1)"), [(1, 0), (1, 1)]),
        (extension("x[1]", "1..5", "conflicts"), [(0, 0), (1, 0)]),
        (f"<group>{extension('%...', '(0,1)')}<args>x[]</args></group>", [(0, 1)]),
        (f"<group>{extension('%1 %0', '(0,1)')}<args>x[]</args></group>", [(1, 0)]),
        (f"<group>{extension('x[1] %0', '(0,1)')}<args>x[0]</args></group>", [(1, 0)]),
    ],
)
def test_a_table(read, constraint, expected):
    assert solutions(read(instance(PAIR, constraint))) == expected


@pytest.mark.parametrize("kind", ["supports", "conflicts"])
@pytest.mark.parametrize("scope", ["x[]", "x[1] x[0]", "x[0] x[0]"])
@pytest.mark.parametrize("most_written_out", [0, 100])
def test_stars_match_any_value(read, monkeypatch, kind, scope, most_written_out):
    monkeypatch.setattr(reader, "_MOST_WRITTEN_OUT", most_written_out)
    places = {"x[]": (0, 1), "x[1] x[0]": (1, 0), "x[0] x[0]": (0, 0)}[scope]
    for rows in combinations([(0, "*"), ("*", 2), ("*", "*"), (1, 1), (7, "*"), (2, 0)], 2):
        text = "".join(f"({a},{b})" for a, b in rows)
        expected = [
            pair
            for pair in product(range(3), repeat=2)
            if any(a in ("*", pair[places[0]]) and b in ("*", pair[places[1]]) for a, b in rows)
            == (kind == "supports")
        ]
        problem = read(instance(PAIR.replace("0..1", "0..2"), extension(scope, text, kind)))
        assert solutions(problem) == expected


@pytest.mark.parametrize(
    ("kind", "tuples", "status"),
    [
        ("supports", "(*,*)", "feasible"),
        ("supports", "(5,*)(*,7)", "feasible"),
        ("supports", "(-5,*)(*,-7)", "infeasible"),
        ("conflicts", "(*,*)", "infeasible"),
        ("conflicts", "(0,*)(*,0)", "feasible"),
    ],
)
def test_stars_over_wide_domains_are_not_written_out(read, kind, tuples, status):
    wide = PAIR.replace("0..1", "0..999999999")
    problem = read(instance(wide, extension("x[]", tuples, kind)))
    assert cctcsp.solve(problem).status == status


@pytest.mark.parametrize(
    ("constraint", "holds"),
    [
        (different("x[0][] x[1][0]"), lambda a, b, c, d: len({a, b, c}) == 3),
        (different("<list>x[][1]</list>"), lambda a, b, c, d: b != d),
        (different("x[0][0]"), lambda *_: True),
        (different("x[0][] x[0][0]"), lambda *_: False),
        (
            different("<list>x[][]</list><except>0</except>"),
            lambda *values: values.count(1) <= 1 and values.count(2) <= 1,
        ),
        (different("<list>x[0][] x[0][0]</list><except>1</except>"), lambda a, b, c, d: a == 1),
        (different("<matrix>x[][]</matrix>"), lambda a, b, c, d: not {a, d} & {b, c}),
        (
            different("<matrix>(x[0][0],x[1][1]) (x[1][0],x[0][1])</matrix>"),
            lambda a, b, c, d: not {a, b} & {c, d},
        ),
        (group(different("%..."), "x[0][]", "x[1][]"), lambda a, b, c, d: a != b and c != d),
        (group(different("%0 x[1][1] %1"), "x[0][]"), lambda a, b, c, d: len({a, b, d}) == 3),
    ],
)
def test_all_different(read, constraint, holds):
    problem = read(instance('<array id="x" size="[2][2]">0..2</array>', constraint))
    assert solutions(problem) == [each for each in product(range(3), repeat=4) if holds(*each)]
    assert read(dumps(problem)) == problem


def test_a_group_passes_on_all_its_arguments(read):
    text = instance('<array id="x" size="[150]">0..149</array>', group(different("%..."), "x[]"))
    (constraint,) = read(text).constraints
    assert len(constraint.relation.variables) == 150


def test_arrays_with_mixed_domains_and_aliases(read):
    mixed = '<domain for="m[0][]">1</domain><domain for="others">2</domain>'
    variables = f"""<array id="m" size="[2][2]">{mixed}</array>
        <array id="h" size="[2]"><domain for="h[1]">3</domain></array>
        <var id="a">4</var><var id="b" as="a"/>"""
    starts = {name: e.earliest_start for name, e in read(instance(variables)).events.items()}
    assert starts == {
        "m[0][0]": 1,
        "m[0][1]": 1,
        "m[1][0]": 2,
        "m[1][1]": 2,
        "h[1]": 3,
        "a": 4,
        "b": 4,
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (instance(PAIR, "<allEqual>x[]</allEqual>"), "line 3: <allEqual> is not supported"),
        (instance(PAIR, different("x[0] add(x[1],1)")), "on expressions is not supported"),
        (instance(PAIR, different("<list>x[]</list>" * 2)), "supported on one <list>"),
        (instance(PAIR, different("<matrix>(x[0],x[1])(x[0])</matrix>")), "rows of one length"),
        (
            instance(
                '<array id="x" size="[2][2][2]">0</array>', different("<matrix>x[][][]</matrix>")
            ),
            "needs two dimensions",
        ),
        (
            instance(PAIR, group(extension("%0 %1 %2 %3", "(0,1,2,0)"), "x[] x[]")),
            "on three or more variables",
        ),
        (instance(PAIR, "<group><intension>ne(%0,%1)</intension></group>"), "<intension> is not"),
        (instance(PAIR, extension("x[] x[0]", "(0,0,0)")), "on three or more variables"),
        (instance(PAIR, extension("x[]", "(0,0,0)")), "expected a pair of integers"),
        (instance(PAIR, extension("x[]", "({0,1},0)")), "expected a pair of integers"),
        (instance(PAIR, extension("x[2]", "0")), "outside its array"),
        (instance(PAIR, extension("y x[0]", "")), 'unknown variable "y"'),
        (instance(PAIR, '<extension reifiedBy="b"/>'), 'the attribute "reifiedBy"'),
        (
            instance(PAIR, f"<group>{extension('%0', '1')}<args>x[]</args></group>"),
            "expected 1 var",
        ),
        (instance(PAIR, "x[0]"), "has no meaning in <constraints>"),
        (instance(PAIR * 2), '"x" is declared twice'),
        (instance('<var id="c" type="symbolic">red</var>'), 'type "symbolic" are not supported'),
        (instance('<var id="x">0..+infinity</var>'), 'not "0..+infinity"'),
        (XCSP3.replace("</instance>", "<objectives/></instance>"), "line 18: <objectives> is not"),
        (XCSP3.replace('"CSP"', '"WCSP"'), 'type "WCSP" are not supported'),
        ("<instance><presentation/></instance>", "other XML"),
        (
            "\n" + XCSP3[: XCSP3.index("</group>")],
            "line 12: the file ends before <group> of line 9",
        ),
        (XCSP3.replace("</group>", "</grop>"), "line 12: column 7: malformed XML: mismatched tag"),
    ],
)
def test_what_is_not_supported_is_named(refusal, text, message):
    assert message in refusal(text)


def test_a_published_count():
    problem = cctcsp.load(known.public_data("xcsp3/qwh-10-57-0_X2.xml"))
    assert cctcsp.count(problem, engine="sat").count == 37
