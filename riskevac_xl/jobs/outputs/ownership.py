"""Telling our own untouched outputs from every other file. Only those are ever replaced.

An output carries a digest of its contents: a workbook in its zip's comment, a CSV in its last column, and a page at
its end. Any program that saves it again drops the comment, and any edit changes what the digest is of.
What release 0.1.0 wrote has no digest, so it is replaced only once a copy of it has been kept.
"""

import hashlib
import io
import zipfile
from pathlib import Path
from typing import Literal

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import write_atomically, write_keeping_old
from riskevac_xl.core.text import Text
from riskevac_xl.formats.xlsx.package import read_file

from .earlier_outputs import RELEASE, is_earlier_copy, is_earlier_table

Output = Literal["table", "copy", "report"]  # none replaces another
SEAL = "riskevac-table:" + "x" * 16  # stands in a CSV until it is sealed


def seal_for(output: Output) -> str:
    return SEAL.replace("table", output)


def _blank(output: Output) -> bytes:
    return seal_for(output).encode()


def _seal_of(content: bytes, output: Output) -> bytes:
    return _blank(output)[:-16] + hashlib.sha256(content).hexdigest()[:16].encode()


def sealed(content: bytes, output: Output) -> bytes:
    """A zip, or a text that holds SEAL, with its digest."""
    if content.startswith(b"PK\x03\x04"):
        stream = io.BytesIO(content)
        with zipfile.ZipFile(stream, "a") as archive:
            archive.comment = _blank(output)
        content = stream.getvalue()
    before, found, after = content.rpartition(_blank(output))
    return before + _seal_of(content, output) + after if found else content


def is_untouched(content: bytes, output: Output) -> bool:
    blank = _blank(output)
    start = content.rfind(blank[:-16])
    end = start + len(blank)
    return start >= 0 and content[start:end] == _seal_of(content[:start] + blank + content[end:], output)


def _unsealed_content(path: Path, output: Output, source: bytes) -> bytes | None:
    """That of an output of 0.1.0; None if nothing would be lost. Any other file is refused."""
    content = read_file(path) if path.exists() else b""
    if content in (b"", source) or is_untouched(content, output):
        return None
    if (output == "table" and is_earlier_table(content)) or (output == "copy" and is_earlier_copy(content, source)):
        return content
    raise WorkbookError(
        Text(
            f"{path} は既にあり、riskevac が書き出したままのファイルではないため、上書きしません。"
            "別の名前を指定するか、このファイルを移してください。",
            f"{path} already exists, and is not an untouched output of riskevac, so it is never overwritten. "
            "Choose another name, or move that file.",
        )
    )


def check_ours(path: Path, output: Output, source: bytes = b"") -> None:
    """Refuse a file that holds anything of the user's. An exact copy of `source` holds nothing that would be lost."""
    _unsealed_content(path, output, source)


def write_output(
    path: Path, content: bytes, output: Output, source: bytes = b"", origin: Path | None = None
) -> list[Text]:
    """Seal and write an output, where `check_ours` allows it. Returns word of an older one that was kept."""
    old = _unsealed_content(path, output, source)
    if old is None:
        write_atomically(path, sealed(content, output), origin=origin)
        return []
    kept = write_keeping_old(path, sealed(content, output), old, RELEASE, origin=origin).name
    return [
        Text(
            f"{RELEASE} が書き出した {path.name} は、{kept} として残しました。",
            f"The {path.name} that {RELEASE} wrote is kept as {kept}.",
        )
    ]
