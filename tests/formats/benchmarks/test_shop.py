import pytest

import cctcsp
from tests import known
from tests.formats.samples import FLEXIBLE_SHOP, JOB_SHOP, TAILLARD


def machines(problem):
    relations = (constraint.relation for constraint in problem.constraints)
    return {relation.label: relation.variables for relation in relations if relation.label}


def shape(problem):
    """All but the machines' numbers."""
    return problem.events, {constraint.relation.variables for constraint in problem.constraints}


def test_a_job_shop(read):
    problem = read(JOB_SHOP)
    assert [event.duration.min for event in problem.events.values()] == [3, 2, 10, 4, 0, 11]
    assert machines(problem) == {
        "machine 0": ("j1o1", "j2o2"),
        "machine 1": ("j1o2", "j2o3"),
        "machine 2": ("j1o3", "j2o1"),
    }
    # The second job reaches machine 1 at 4, and waits there until 5 for the first.
    assert cctcsp.solve(problem, engine="cp-sat").objective == 5 + 11


def test_the_layouts_agree(read, saved):
    bare = "2 3\n3 2 10\n4 0 11\n1 2 3\n3 1 2\n"
    from_one = "2 3\n1 3 2 2 3 10\n3 4 1 0 2 11\n"
    assert read(TAILLARD) == read(bare) == read(from_one)
    assert read(TAILLARD.replace(" ", "\u00a0 ")) == read(TAILLARD)
    assert shape(read(TAILLARD)) == shape(read(JOB_SHOP))
    assert cctcsp.load_all(saved(TAILLARD * 2)) == [read(TAILLARD)] * 2


@pytest.mark.parametrize(
    "caption",
    [
        "nb_jobs nb_machines\n",
        "Jobs, Machines\n",
        "ta01\n\nsizes\n",
        "# a comment\n",
        "",
        "2 jobs, 3 machines\n",
        "2x3 instance\n",
        "[ta01]\n",
        '"n","m"\n',
    ],
)
def test_taillards_layout_under_any_caption(read, saved, caption):
    text = caption + TAILLARD.partition("\n")[2]
    assert read(text) == read(text, format="jobshop") == read(TAILLARD)
    assert cctcsp.load_all(saved(text * 2)) == [read(TAILLARD)] * 2


def test_a_flexible_job_shop(read):
    problem = read(FLEXIBLE_SHOP)
    assert problem.composites == {
        "j1o1": ("j1o1m1", "j1o1m2"),
        "j1o2": ("j1o2m3",),
        "j2o1": ("j2o1m1",),
    }
    assert machines(problem) == {"machine 1": ("j1o1m1", "j2o1m1")}
    # The first job takes the slower machine 2, and leaves machine 1 to the second.
    assert cctcsp.solve(problem, engine="cp-sat").objective == 12


@pytest.mark.parametrize(
    "text", [FLEXIBLE_SHOP.replace(" 1.33", ""), FLEXIBLE_SHOP.replace("  ", "\n")]
)
def test_a_flexible_shop_may_lack_its_mean_or_wrap_its_lines(read, text):
    assert read(text) == read(FLEXIBLE_SHOP)


def test_a_machine_offered_twice_makes_two_members(read):
    assert len(read("1 1 2\n1 2 1 5 1 6\n").events) == 2


def test_a_file_with_two_readings_needs_its_format(read, refusal):
    text = "1 2\n1 1 0 5\n"
    assert "--format" in refusal(text)
    assert list(read(text, format="jobshop").events) == ["j1o1", "j1o2"]
    assert list(read(text, format="fjsp").events) == ["j1o1m0"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (JOB_SHOP.replace("2 3", "3 3"), "line 4: as a job shop: the file ends after 2 of 3 jobs"),
        (JOB_SHOP.replace("1 11", "1"), "line 4: as a job shop: job 2 has 5 numbers"),
        (JOB_SHOP.replace("1 11", "4 11"), "line 4: as a job shop: there is no machine 4"),
        (JOB_SHOP.replace("1 11", "3 11"), "both machine 0 and machine 3"),
        (JOB_SHOP.replace("11", "-1"), 'expected a whole number from 0, not "-1"'),
        (
            JOB_SHOP + "setup times\n",
            'line 5: as a job shop: the 2 jobs are complete, and yet "set',
        ),
        ("2 3\n2 2 1 3 2 5 1 3 4\n1 1 1\n", "line 3: as a flexible job shop: job 2 ends before"),
        (FLEXIBLE_SHOP.replace("3 4", "3 4 7"), "line 2: job 1 goes on after its 2 operations"),
        (FLEXIBLE_SHOP.replace("1 1 12", "0"), "line 3: operation 1 of job 2 has no machine"),
        (TAILLARD.replace("3 1 2", "3 1 1"), "line 8: expected each machine from 1 to 3 once"),
        (TAILLARD.replace("Times", "processing times :"), "a flow shop or an open shop"),
        ("Open shop 1\n" + TAILLARD, "line 1: flow shops and open shops are not supported"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("name", "optimum"), [("jobshop/ft06", 55), ("fjsp/Kacem1.fjs", 11), ("fjsp/SFJS9.fjs", 210)]
)
def test_published_optima(name, optimum):
    assert cctcsp.solve(cctcsp.load(known.public_data(name)), engine="cp-sat").objective == optimum


def test_copies_of_a_public_instance_agree():
    def load(name):
        return cctcsp.load(known.public_data(name))

    assert shape(load("jobshop/TA01.txt")) == shape(load("jobshop/ta01"))
    assert load("fjsp/Mk01.fjs") == load("fjsp/kobe_Mk01.fjs")
