"""Unpacks a file that begins as gzip, bzip2, xz or lzma does."""

import re
from importlib import import_module

from cctcsp.formats import limits
from cctcsp.formats.findings import Refusal

# The first bytes, then the format's name, its module, its decompressor and the arguments of that.
_METHODS = {
    b"\x1f\x8b": ("gzip", "zlib", "decompressobj", (31,)),
    b"BZh": ("bzip2", "bz2", "BZ2Decompressor", ()),
    b"\xfd7zXZ": ("xz", "lzma", "LZMADecompressor", ()),
    b"]\0\0": ("lzma", "lzma", "LZMADecompressor", ()),
}
_PIECE = 2**16


def unpacked_name(name: str) -> str:
    return re.sub(r"(?i)\.(gz|bz2|xz|lzma)$", "", name)


def unpacked(data: bytes) -> bytes:
    """Other data comes back as it is. `bz2.open` and `lzma.open` would drop a damaged stream."""
    method = next((method for start, method in _METHODS.items() if data.startswith(start)), None)
    if method is None:
        return data
    name, module, decompressor, arguments = method
    text = bytearray()
    try:
        new_stream = getattr(import_module(module), decompressor)
        stream = new_stream(*arguments)
        for start in range(0, len(data), _PIECE):
            piece = data[start : start + _PIECE]
            while len(text) <= limits.FILE_BYTES and (piece.strip(b"\0") if stream.eof else piece):
                if stream.eof:  # another may follow, after zeros of padding
                    stream, piece = new_stream(*arguments), piece.lstrip(b"\0")
                text += stream.decompress(piece, limits.FILE_BYTES + 1 - len(text))
                piece = stream.unused_data
    except Exception as error:  # each module has its own, and a Python may lack the module
        raise Refusal(f"cannot unpack the {name} data: {str(error) or 'out of memory'}") from None
    if len(text) > limits.FILE_BYTES:
        raise Refusal(f"a file may have at most {limits.FILE_BYTES // 2**20} MB once unpacked")
    if not stream.eof:
        raise Refusal(f"cannot unpack the {name} data: the file is cut short")
    return bytes(text)
