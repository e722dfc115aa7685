import json

import pytest

import cctcsp


@pytest.fixture
def saved(tmp_path):
    """Saves bytes, text or a document under a name that tells nothing of the format."""

    def save(content):
        if not isinstance(content, str | bytes):
            content = json.dumps(content, indent=1)
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, **options: cctcsp.load(saved(content), **options)


@pytest.fixture
def refusal(saved):
    """The message that refuses some content, without the file's folder."""

    def refuse(content, **options):
        path = saved(content)
        with pytest.raises(cctcsp.InputError) as error:
            cctcsp.load(path, **options)
        assert all(fault.startswith(str(path)) for fault in error.value.faults)
        return str(error.value).replace(str(path), path.name)

    return refuse
