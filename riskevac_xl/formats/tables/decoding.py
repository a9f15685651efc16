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
_WESTERN_MARKS = b"\x85\x8a\x8c\x8e\x91\x92\x93\x94\x95\x96\x97"  # as ’ is in "Bob’s"


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding).rstrip("\x1a")
    except UnicodeError:
        return None


def _is_japanese(run: re.Match[str]) -> bool:
    """Whether it has kana, a symbol or a common kanji. Other code pages decode as rare kanji and half-width kana."""
    pairs = [character.encode("cp932") for character in run[0]]
    beside = run.string[max(run.start() - 1, 0) : run.start()] + run.string[run.end() : run.end() + 1]
    in_a_word = len(pairs) == 1 and pairs[0][-1] < 0x80 and re.search("[a-zA-Z]", beside)
    return any(0x81 <= pair[0] <= 0x98 and not (in_a_word and pair[0] in _WESTERN_MARKS) for pair in pairs)


def _shift_jis(content: bytes) -> str | None:
    if (text := _decoded(content, "cp932")) is None or re.search("[\x80\uf8f0-\uf8f3]", text):
        return None
    if runs := list(_WIDE_RUN.finditer(text)):
        return text if any(map(_is_japanese, runs)) else None
    kana = re.findall("[\uff61-\uff9f]+", text)
    return text if all(len(word) > 1 for word in kana) and _decoded(content, "gb2312") is None else None


def decode(content: bytes, encoding: str | None = None) -> str:
    """A byte-order mark wins over `encoding`."""
    stated = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    if not stated and b"\0" in content:
        stated = "utf-16-le" if content[1::2].count(0) >= content[::2].count(0) else "utf-16-be"
    text = _decoded(content, stated or "utf-8")
    if text is None and (stated or (text := _shift_jis(content)) is None):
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
