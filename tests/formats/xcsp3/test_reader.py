import pytest

import cctcsp
from tests import known
from tests.formats.samples import XCSP3

PAIR = '<array id="x" size="[2]"> 0..1 </array>'


def instance(variables, constraints=""):
    sections = f"<variables>{variables}</variables>\n<constraints>{constraints}</constraints>"
    return f'<instance format="XCSP3" type="CSP">\n{sections}\n</instance>'


def extension(scope, tuples, kind="supports"):
    return f"<extension><list>{scope}</list><{kind}>{tuples}</{kind}></extension>"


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
        (
            instance(PAIR, "<allDifferent>x[]</allDifferent>"),
            "line 3: <allDifferent> is not supported",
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
