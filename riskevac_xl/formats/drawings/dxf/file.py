"""Opening a DXF file, whatever its encoding."""

import codecs
import io
import re
from pathlib import Path
from typing import Any

import ezdxf
import ezdxf.tools.codepage
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from riskevac_xl.formats.drawings.encodings import is_shift_jis, repaired
from riskevac_xl.formats.drawings.storey import check_size, damaged

LARGEST_DXF = 50  # MB


def _decoded(content: bytes) -> str:
    """The file's text. Jw_cad writes Shift_JIS and names no code page, and other programs then call it Western."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        named = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", content[:20_000])
    declared = ezdxf.tools.codepage.toencoding(named[1].decode().upper()) if named else "cp1252"
    if declared == "cp1252" and is_shift_jis({line for line in content.splitlines() if not line.isascii()}):
        declared = "cp932"
    return content.decode(declared, "replace")


def open_drawing(path: Path) -> Any:
    check_size(path.stat().st_size, LARGEST_DXF)
    content = path.read_bytes()
    try:
        if content.startswith(b"AutoCAD Binary DXF"):
            return ezdxf.readfile(path)
        lines = io.StringIO(_decoded(content).lstrip("\r\n"), newline=None)
        return ezdxf.read(io.StringIO("".join(line.rstrip(" \n") + "\n" for line in lines)))
    except (ezdxf.DXFError, ValueError, IndexError, KeyError, StopIteration, TypeError) as error:
        raise damaged("DXF", error) from error


def unescaped(text: str) -> str:
    r"""A text with \U+98DF and \M+19048 as their characters, in either case of letter.

    >>> unescaped(r"\U+98df\U+5802")
    '食堂'
    """
    upper = re.sub(r"(?i)\\U\+[0-9A-F]{4}|\\M\+[1-5][0-9A-F]{4}", lambda escape: escape[0].upper(), text)
    upper = re.sub(r"\\M\+[1-5][0-9A-F]{4}", lambda escape: decode_mif_to_unicode(escape[0]), upper)
    return repaired(str(decode_dxf_unicode(upper)))
