"""Getting a user's file in, as bytes and then as text, and writing one out safely."""

import codecs
import os
import shutil
import uuid
from pathlib import Path
from typing import IO

from .._base import checks as check

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(source: Source, *, most: int) -> bytes:
    """The content of a path, an upload or an open file, if it is within `most` bytes."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return read_bytes(file, most=most)
    content = source.read(most + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise ValueError(
            "source must be a path, a file's bytes or a file opened with 'rb', "
            f"not {check.shown(source)}."
        )
    if len(content) > most:
        raise ValueError(f"The file is larger than the limit of {most // 10**6} MB. Split it.")
    return bytes(content)


def decode(content: bytes, encoding: str | None = None) -> str:
    """Text with no byte-order mark, and with every line ending in a line feed."""
    name = encoding or _encoding(content)
    try:
        text = content.decode(name)
    except (LookupError, TypeError):
        raise ValueError(
            f"encoding must be a name such as 'cp1250', not {check.shown(encoding)}."
        ) from None
    except UnicodeError:
        raise ValueError(f"The file is not valid {name} text. Save it again as UTF-8.") from None
    if "\0" in text:
        raise ValueError("The file is not text, or is damaged. Save it again as UTF-8 text.")
    # Old Windows tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    # With no mark, UTF-16 shows in the zero byte beside each Latin letter.
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if even + odd > len(content[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    for name in ("utf-8", "cp1252"):
        try:
            content.decode(name)
        except UnicodeError:
            continue
        return name
    return "latin-1"  # digits and English words are the same in every Windows code page


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))  # replace what a link points to, not the link
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {target.parent}. Create it first.")
    if target.exists() and not target.is_file():
        raise ValueError(f"{path} is not a file. Give a file name, such as 'study.toml'.")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(f"{path} is read-only. Save under another name.")
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with open(draft, "xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
