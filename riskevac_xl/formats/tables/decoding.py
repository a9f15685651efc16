"""From the bytes of a CSV to its text. An encoding that is in doubt is refused, never guessed."""

import codecs
import re

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE_RUN = re.compile(r"[^\x00-\x7f\uff61-\uff9f]+")
_COMMON_LEAD_BYTES = range(0x81, 0x99)  # of Shift_JIS: symbols, kana and the common kanji
_FIRST_NON_ASCII = 0x80
_WESTERN_MARKS = b"\x85\x8a\x8c\x8e\x91\x92\x93\x94\x95\x96\x97"  # as ’ is in "Bob’s"


def _decoded(content: bytes, encoding: str) -> str | None:
    """The text without DOS's end-of-file mark, or None if the bytes are not in this encoding."""
    try:
        return content.decode(encoding).rstrip("\x1a")
    except UnicodeError:
        return None


def _is_japanese(run: re.Match[str]) -> bool:
    """Whether a run of wide characters has kana, a symbol or a common kanji.

    Other code pages decode as rare kanji and half-width kana. A Western mark and the letter after it decode as one
    common kanji, so such a kanji does not count inside a Western word.
    """
    pairs = [character.encode("cp932") for character in run[0]]
    before = run.string[max(run.start() - 1, 0) : run.start()]
    after = run.string[run.end() : run.end() + 1]
    is_in_a_word = len(pairs) == 1 and pairs[0][-1] < _FIRST_NON_ASCII and re.search("[a-zA-Z]", before + after)
    if is_in_a_word and pairs[0][0] in _WESTERN_MARKS:
        return False
    return any(pair[0] in _COMMON_LEAD_BYTES for pair in pairs)


def _shift_jis(content: bytes) -> str | None:
    """The text, if it reads as Japanese in Shift_JIS."""
    text = _decoded(content, "cp932")
    if text is None or re.search("[\x80\uf8f0-\uf8f3]", text):  # cp932 lets through bytes that Shift_JIS lacks
        return None
    if runs := list(_WIDE_RUN.finditer(text)):
        return text if any(map(_is_japanese, runs)) else None
    half_width_words = re.findall("[\uff61-\uff9f]+", text)
    if any(len(word) == 1 for word in half_width_words):
        return None
    may_be_chinese = _decoded(content, "gb2312") is not None
    return None if may_be_chinese else text


def decode(content: bytes, encoding: str | None = None) -> str:
    """The text of a CSV in UTF-8, UTF-16, Shift_JIS or the `encoding` given. A byte-order mark wins over that."""
    stated = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    if not stated and b"\0" in content:
        stated = "utf-16-le" if content[1::2].count(0) >= content[::2].count(0) else "utf-16-be"
    text = _decoded(content, stated or "utf-8")
    if text is None and not stated:
        text = _shift_jis(content)
    if text is None:
        tried = stated or "UTF-8、UTF-16、Shift_JIS"
        raise WorkbookError(
            Text(
                f"文字コードが {tried} ではないようです (Windows-1252、GBK など)。"
                "「CSV UTF-8」で保存し直すか、--encoding cp1252、gbk、cp932 などで指定してください。",
                f"The encoding does not seem to be {tried.replace('、', ' or ')}; it may be Windows-1252 or GBK. "
                'Save the file again as "CSV UTF-8", or name it with --encoding, such as cp1252, gbk or cp932.',
            )
        )
    return text
