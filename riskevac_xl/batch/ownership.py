"""Telling our own untouched outputs from every other file. Only those are ever replaced.

An output carries a digest of its contents: a workbook in its zip's comment, a CSV in its last column, and a page at
its end. Any program that saves it again drops the comment, and any edit changes what the digest is of.
"""

import hashlib
import io
import zipfile
from pathlib import Path
from typing import Literal

from ..errors import WorkbookError
from ..text import Text
from ..xlsx.package import read_file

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
        with zipfile.ZipFile(stream := io.BytesIO(content), "a") as archive:
            archive.comment = _blank(output)
        content = stream.getvalue()
    before, found, after = content.rpartition(_blank(output))
    return before + _seal_of(content, output) + after if found else content


def is_untouched(content: bytes, output: Output) -> bool:
    blank = _blank(output)
    start = content.rfind(blank[:-16])
    end = start + len(blank)
    return start >= 0 and content[start:end] == _seal_of(content[:start] + blank + content[end:], output)


def check_ours(path: Path, output: Output, source: bytes = b"") -> None:
    """Refuse a file that holds anything of the user's. An exact copy of `source` holds nothing that would be lost."""
    if path.exists() and (content := read_file(path)) not in (b"", source) and not is_untouched(content, output):
        raise WorkbookError(
            Text(
                f"{path} は既にあり、riskevac が書き出したままのファイルではないため、上書きしません。"
                "別の名前を指定するか、このファイルを移してください。",
                f"{path} already exists, and is not an untouched output of riskevac, so it is never overwritten. "
                "Choose another name, or move that file.",
            )
        )
