"""Names whose bytes are in an encoding that their file does not declare."""

import re
from collections.abc import Iterable

_WESTERN = "cp1252"
_MOSTLY_JAPANESE = 0.6  # of the characters that are not ASCII
_LOST = re.compile(r"\ufffd|\?\?|^\?$|[\x80-\x9f\ue000-\uf8ff]|[\xa1-\xff]{4}|\\[UM]\+")


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_common_japanese(character: str) -> bool:
    """Whether it is kana, a mark or a commoner kanji, whose first byte is rare in Western text."""
    return 0x81 <= character.encode("cp932", "replace")[0] <= 0x98


def is_shift_jis(names: Iterable[bytes]) -> bool:
    """Whether the names that are not UTF-8 are Japanese.

    >>> [is_shift_jis([name]) for name in ("1階".encode("cp932"), "ﾄｲﾚ".encode("cp932"), "Küche".encode("cp1252"))]
    [True, True, False]
    """
    others = [name for name in names if _decoded(name, "utf-8") is None]
    text = " ".join(name.decode("cp932", "replace") for name in others)
    characters = re.sub("[\uff61-\uff9f]{3,}", "ア", text)  # one or two half-width kana may be Ä or ß
    foreign = [character for character in characters if not character.isascii()]
    return sum(map(_is_common_japanese, foreign)) > _MOSTLY_JAPANESE * len(foreign)


def decoded(name: bytes, is_japanese: bool) -> str:
    """A name as UTF-8, or else as Shift_JIS or Western. What cannot be read becomes U+FFFD, so that it is noticed."""
    return _decoded(name, "utf-8") or name.decode("cp932" if is_japanese else _WESTERN, "replace")


def _as_western_bytes(name: str) -> bytes | None:
    try:
        return b"".join(c.encode("latin-1" if ord(c) < 0x100 else _WESTERN) for c in name)
    except UnicodeEncodeError:
        return None


def repaired(name: str) -> str:
    """The name that was meant, if its program read it as Western and saved that as Unicode.

    >>> garbled = "食堂".encode().decode("cp1252"), "食堂".encode("cp932").decode("latin-1")
    >>> [repaired(name) for name in (*garbled, "Büro")]
    ['食堂', '食堂', 'Büro']
    """
    content = _as_western_bytes(name)
    if content is None or name.isascii():
        return name
    if in_utf8 := _decoded(content, "utf-8"):
        return in_utf8
    is_unlike_western = re.search(rb"[\x80-\x9f].*[\x80-\xff]|[\x81\x88-\x90]", content)
    if is_unlike_western and is_shift_jis([content]):
        return _decoded(content, "cp932") or name
    return name


def is_unreadable(name: str) -> bool:
    """Whether letters of it were lost or garbled.

    >>> [is_unreadable(name) for name in ("101 ??", "Ñòîëîâàÿ", "Größe", "Office?")]
    [True, True, False, False]
    """
    return bool(_LOST.search(name))
