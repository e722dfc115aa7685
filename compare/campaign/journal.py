"""Finished tasks, a line of JSON each, appended as they come."""

import fcntl
import json
from pathlib import Path
from typing import BinaryIO

from cctcsp.errors import InputError
from compare.campaign.executor import Record

_LINE_START = b'{"key": '


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            if path.exists() and not path.is_file():
                raise InputError(f"{path}: a journal must be a plain file")
            self._file: BinaryIO = path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(f"{path}: cannot write: {error.strerror}") from None
        try:
            self._lock()
            self.records = self._read()
        except BaseException:
            self.close()
            raise

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{self._path}: another run is using this journal") from None
        except OSError:  # a file system without locks
            return

    def _read(self) -> dict[str, Record]:
        self._file.seek(0)
        content = self._file.read()
        *lines, unfinished = content.split(b"\n")
        records = dict(self._entry(number, line) for number, line in enumerate(lines, 1))
        if not _LINE_START.startswith(unfinished[: len(_LINE_START)]):
            raise self._foreign(len(lines) + 1)
        self._file.truncate(len(content) - len(unfinished))  # a run was killed as it wrote
        return records

    def _entry(self, number: int, line: bytes) -> tuple[str, Record]:
        try:
            entry = json.loads(line)
            return str(entry["key"]), dict(entry["record"])
        except (ValueError, KeyError, TypeError):
            raise self._foreign(number) from None

    def _foreign(self, number: int) -> InputError:
        return InputError(f"{self._path}: line {number}: this is no journal; name another file")

    def append(self, key: str, record: Record) -> None:
        line = json.dumps({"key": key, "record": record}).encode() + b"\n"
        try:
            while line:
                line = line[self._file.write(line) :]
        except OSError as error:
            raise InputError(f"{self._path}: cannot write: {error.strerror}") from None

    def close(self) -> None:
        self._file.close()
