import codecs
import gc
import io
import json

import pytest

import cctcsp
from cctcsp.formats.load import FORMATS, read_json
from tests import known
from tests.formats.samples import GQR, JOB_SHOP, PLAN, SAMPLES

SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: codecs.BOM_UTF8 + text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "dos end mark": lambda text: text + "\x1a",
    "blank lines": lambda text: "\n \n" + text.replace("\n", " \t\n\n"),
    "tabs": lambda text: text.replace("  ", "\t"),
    "no last line end": str.rstrip,
}


@pytest.mark.parametrize("case", known.lines("faults.jsonl"), ids=lambda case: case["why"])
def test_a_faulty_file_is_refused_with_its_cause(refusal, case):
    message = refusal(case["text"])
    assert [word for word in case["mentions"] if word not in message] == []


@pytest.mark.parametrize("case", known.lines("same.jsonl"), ids=lambda case: case["why"])
def test_a_file_as_people_type_it_is_read(read, case):
    assert cctcsp.count(read(case["text"]), engine="brute").count == case["count"]


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_way_a_file_was_saved_changes_nothing(read, sample):
    expected = read(SAMPLES[sample])
    assert [way for way, save in SAVED_AS.items() if read(save(SAMPLES[sample])) != expected] == []


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_cut_file_is_never_misread_in_silence(saved, sample):
    text = SAMPLES[sample]
    whole = cctcsp.load(saved(text))
    # An frb file has no header, so its first lines are a sound file of their own.
    first = text.rindex(":") if sample == "frb" else 1
    for end in range(first, len(text)):
        try:
            problem = cctcsp.load(saved(text[:end]))
        except cctcsp.InputError as error:
            message = str(error)
        else:
            message = "".join(problem.warnings) if problem != whole else "line "
        assert "line " in message or "empty" in message, text[:end]


def test_a_guessed_code_page_draws_a_warning(read):
    assert "Windows-1252" in read(PLAN.encode("cp1252")).warnings[0]
    assert read(PLAN).warnings == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \r\n", "input: the file is empty"),
        (b"# nothing\n", "input: the file is empty but for comments"),
        (b"PK\3\4", "a zip archive"),
        (b'{"a":\n"\0"}', "line 2: this is not a text file"),
        (b'{"caf\xc3\xa9":\n"caf\xe9"}', "line 2: the byte 0xE9 is not valid in UTF-8"),
        (b'{\r"\x81"}', "line 2: the byte 0x81 is not valid in WINDOWS-1252"),
        ("{}".encode("utf-16")[:-1], "not valid in UTF-16"),
        (
            b"\nevents:\n  a: 1",
            'line 2: cannot tell the format of a file that begins with "events:"',
        ),
    ],
)
def test_what_is_no_instance_is_named(refusal, content, message):
    assert message in refusal(content)


@pytest.mark.parametrize("path", ["missing", ".", "a\0b", 0, None, {"events": {}}])
def test_a_bad_path_is_bad_input(path):
    with pytest.raises(cctcsp.InputError, match=r"cannot read|path of a file"):
        cctcsp.load(path)


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_can_be_forced(read, refusal, name):
    assert read(SAMPLES[name], format=name) == read(SAMPLES[name])
    for other in set(FORMATS) - {name}:
        assert "line " in refusal(SAMPLES[other], format=name)


def test_an_unknown_format_is_refused(saved):
    with pytest.raises(cctcsp.InputError, match='did you mean "jobshop"'):
        cctcsp.load(saved(JOB_SHOP), format="job-shop")


def test_a_dash_is_standard_input(monkeypatch, read):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(PLAN.encode("utf-16"))))
    assert cctcsp.load("-") == read(PLAN)
    with pytest.raises(cctcsp.InputError, match="standard input: the file is empty"):
        cctcsp.load("-")


def test_one_of_several_instances_must_be_chosen(saved, read, refusal):
    text = GQR + "0 #alone\n.\n"
    assert [problem.name for problem in cctcsp.load_all(saved(text))] == ["chain", "alone"]
    assert read(text, instance=2).name == "alone"
    assert read(PLAN, instance=1) == read(PLAN)
    assert "holds 2 instances" in refusal(text)
    assert "no instance 3" in refusal(text, instance=3)
    assert "no instance 0" in refusal(text, instance=0)


def test_the_collector_is_left_as_it_was(read, refusal):
    read(PLAN)
    refusal("{")
    assert gc.isenabled()


def test_other_json_comes_as_plain_values(saved):
    assert read_json(saved('{"rows": [[1, 2],], /**/ "t": 0.5}')) == {"rows": [[1, 2]], "t": 0.5}
    with pytest.raises(cctcsp.InputError, match=r'line 2: a\[0\].b: "b" is given twice'):
        read_json(saved('{"a": [{"b": 1,\n"b": 2}]}'))


def test_every_public_benchmark_is_read():
    answers = json.loads(known.public_data("answers.json").read_text())
    folders = ("jobshop/", "fjsp/", "frb/", "xcsp3/", "allen/")  # the others hold other formats
    for name in (name for name in answers if name.startswith(folders)):
        answer = answers[name]
        problems = cctcsp.load_all(known.public_data(name))
        assert len(problems) == len(answer.get("feasible_each", [True])), name
