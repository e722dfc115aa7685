"""The folder of public benchmarks."""

import gzip

from compare.bench.public_data import PublicData
from tests.formats.samples import JOB_SHOP


def test_a_compressed_file_goes_by_its_plain_name_and_keeps_its_answer(tmp_path):
    (tmp_path / "jobshop").mkdir()
    (tmp_path / "jobshop" / "small.txt.gz").write_bytes(gzip.compress(JOB_SHOP.encode()))
    (tmp_path / "answers.json").write_text('{"jobshop/small.txt": {"optimum": 16}}')
    (instance,) = PublicData(tmp_path).instances("jobshop/*.txt")
    assert (instance.name, instance.known.upper) == ("jobshop/small.txt", 16)
    assert len(instance.problem().events) == 6
