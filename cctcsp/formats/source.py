"""From a path to its text. Every reader gets its text here, whatever the encoding."""

import codecs
import os
import re
import sys
from typing import NamedTuple

from cctcsp.formats import limits
from cctcsp.formats.compression import unpacked
from cctcsp.formats.findings import Refusal, escaped

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\3\4": "a zip archive or an office document, not text",
    b"%PDF": "a PDF document, not text",
    b"{\\rtf": "rich text (RTF); save it as plain text",
}


class Source(NamedTuple):
    """`name` is for messages. Each line of `text` ends in a line feed alone, but maybe the last."""

    name: str
    text: str
    warnings: tuple[str, ...] = ()


def source_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else escaped(os.fsdecode(path))


def read_source(path: str | os.PathLike[str]) -> Source:
    """Raises `Refusal`."""
    text, warnings = _decode(unpacked(_read_bytes(path)))
    if "\r" in text:
        text = _with_line_feeds(text)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS marked the end of a file
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Refusal("this is not a text file: it holds a zero byte", line=line)
    if not text or text.isspace():
        raise Refusal("the file is empty")
    return Source(source_name(path), text, warnings)


def _read_bytes(path: str | os.PathLike[str]) -> bytes:
    too_large = Refusal(f"a file may have at most {limits.FILE_BYTES // 2**20} MB")
    try:
        if path == "-":
            data = _read_standard_input()
        else:
            with open(os.fspath(path), "rb") as file:
                size = os.fstat(file.fileno()).st_size  # 0 for a pipe
                if size > limits.FILE_BYTES:
                    raise too_large
                data = file.read(None if size else limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise Refusal(f"cannot read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limits.FILE_BYTES:
        raise too_large
    return data


def _read_standard_input() -> bytes:
    if sys.stdin is None:
        raise Refusal("cannot read: it is closed")
    # A notebook's standard input has no bytes beneath it.
    data = getattr(sys.stdin, "buffer", sys.stdin).read(limits.FILE_BYTES + 1)
    return data.encode() if isinstance(data, str) else bytes(data)


def _decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise Refusal(f"the file is {kind}")
    if encoding := _evident_encoding(data):
        return _decode_as(data, encoding), ()
    try:
        return data.decode(), ()
    except UnicodeDecodeError:
        # An accented letter in UTF-8 shows a damaged or mixed file, which no code page would mend.
        if re.search(rb"\xc3[\x80-\xbf]", data):
            return _decode_as(data, "utf-8"), ()
    return _decode_as(data, "windows-1252"), ("not UTF-8, so it was read as Windows-1252",)


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Every format begins with an ASCII character, which UTF-16 pads with a zero byte.
    if data[:2].count(0) == 1:
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _with_line_feeds(data[: error.start].decode(encoding)).count("\n") + 1
        cause = f"the byte 0x{data[error.start]:02X} is not valid in {encoding.upper()}"
        raise Refusal(f"{cause}; save the file as UTF-8", line=line) from None


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
