"""The text of an IFC file, with every string in the one escape that its library reads without loss.

ISO 10303-21 allows only ASCII in a string, and escapes for the rest. Programs also write raw UTF-8, raw Shift_JIS,
whose second byte may be a backslash, and Shift_JIS in the escapes that are meant for Western letters.
"""

import codecs
import itertools
import re
from collections.abc import Iterator

from riskevac_xl.formats.drawings.encodings import decoded, is_shift_jis

_STRING_OR_COMMENT = re.compile(rb"'[^']*(?:''[^']*)*'|/\*.*?\*/", re.DOTALL)
_PIECE = re.compile(
    rb"\\X2\\(?P<utf16>(?:[0-9A-F]{4})*)\\X0\\|\\X4\\(?P<utf32>(?:[0-9A-F]{8})*)\\X0\\|\\X\\(?P<byte>[0-9A-F]{2})"
    rb"|\\S\\(?P<upper>''|[ -~])|\\P(?P<page>[A-I])\\|\\(?P<backslash>\\)|.",
    re.DOTALL | re.IGNORECASE,
)


def _pieces(string: bytes) -> Iterator[bytes | str]:
    """Characters where the escape says which they are, and otherwise bytes."""
    page = None
    for piece in _PIECE.finditer(string):
        if piece["utf16"] is not None:
            yield bytes.fromhex(piece["utf16"].decode()).decode("utf-16-be", "replace")
        elif piece["utf32"] is not None:
            yield bytes.fromhex(piece["utf32"].decode()).decode("utf-32-be", "replace")
        elif piece["byte"]:
            yield bytes.fromhex(piece["byte"].decode())
        elif piece["upper"]:
            byte = bytes([piece["upper"][0] + 0x80])
            yield byte.decode(page, "replace") if page else byte
        elif piece["page"]:
            number = piece["page"].upper()[0] - ord("A") + 1
            page = f"iso8859-{number}" if number > 1 else None
        else:
            yield piece["backslash"] or piece[0]


def _runs(string: bytes) -> list[bytes | str]:
    """The pieces of a string, with the bytes that follow each other joined. A doubled quote is one."""
    runs: list[bytes | str] = []
    for is_bytes, pieces in itertools.groupby(_pieces(string), key=lambda piece: isinstance(piece, bytes)):
        if is_bytes:
            runs.append(b"".join(piece for piece in pieces if isinstance(piece, bytes)).replace(b"''", b"'"))
        else:
            runs += pieces
    return runs


def _escaped(character: str) -> str:
    if character in "'\\":
        return 2 * character
    if " " <= character <= "~":
        return character
    return f"\\X2\\{ord(character):04X}\\X0\\" if ord(character) < 0x10000 else f"\\X4\\{ord(character):08X}\\X0\\"


def _is_plain(token: bytes) -> bool:
    return token.startswith(b"/*") or (token.isascii() and b"\\" not in token)


def as_ascii(content: bytes) -> str:
    r"""The whole file in ASCII, with its other characters escaped.

    >>> print(as_ascii("A('表','It''s');".encode("cp932")))
    A('\X2\8868\X0\','It''s');
    """
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8)
    tokens = (match[0] for match in _STRING_OR_COMMENT.finditer(content))
    strings = {token: _runs(re.sub(rb"[\r\n]", b"", token[1:-1])) for token in tokens if not _is_plain(token)}
    is_japanese = is_shift_jis(run for runs in strings.values() for run in runs if isinstance(run, bytes))
    mended = {}
    for token, runs in strings.items():
        text = "".join(run if isinstance(run, str) else decoded(run, is_japanese) for run in runs)
        mended[token] = f"'{''.join(map(_escaped, text))}'".encode("ascii")
    if mended:
        content = _STRING_OR_COMMENT.sub(lambda match: mended.get(match[0], match[0]), content)
    return content.decode("ascii", "replace")
