"""Reads a text file, in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import difflib
import itertools
import re
import unicodedata
from pathlib import Path

from scenarios.errors import InputError

MIB = 1024 * 1024

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Windows-1252 decodes almost anything. These are the signs of another alphabet's code page, and of
# UTF-8 with a stray byte.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2\x80")


def read_text(path: Path, limit_bytes: int) -> str:
    data = read_bytes(path, limit_bytes)
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(f"{path}: is a workbook or an archive; save it as plain text")
    return decoded(data, path)


def read_bytes(path: Path, limit_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_big = path.stat().st_size > limit_bytes
            data = b"" if too_big else file.read(limit_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file{_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if too_big or len(data) > limit_bytes:
        raise InputError(f"{path}: is over the limit of {limit_bytes // MIB} MiB for such a file")
    return data


def decoded(data: bytes, path: Path) -> str:
    """With plain newlines and spaces, and composed accents."""
    text = _decode(data)
    if text is None or "\0" in text:
        raise InputError(f"{path}: is not text in a known encoding; save it as UTF-8")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```") and text.rstrip().endswith("\n```"):  # copied with its code fence
        text = text.rstrip()[text.index("\n") : -3]
    if not text.isascii():  # marks come along when files are joined, or copied from a page
        text = text.replace("\xa0", " ").replace("\ufeff", "").replace("\u200b", "")
    return unicodedata.normalize("NFC", text)


def _similar_file(path: Path) -> str:
    names = (file.name for file in itertools.islice(path.parent.glob("*"), 1000))
    nearest = difflib.get_close_matches(path.name, list(names), n=1, cutoff=0.8)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def _decode(data: bytes) -> str | None:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        if encoding == "cp1252" and _NOT_WESTERN.search(data):
            break
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None
