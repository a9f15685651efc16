"""Telling what people write for each other, beside and under a table, from its data."""

import re
from typing import Any

from .parse import key_of, normalise

_REMARKS = r"備考|备考|注記|注意|注釈|メモ|摘要|コメント|補足|説明|出典|根拠|notes?|remarks?|comments?|memo"
_MARKED = re.compile(rf"※|[*#] |//|[(\[【]?({_REMARKS}|注|nb) ?[0-9]*([:.)\]】\s]|$)", re.IGNORECASE)
_REMARK_HEADING = re.compile(rf"({_REMARKS}|注)(欄|事項)?[0-9]*(\(.*\))?")
_OWN_HEADING = re.compile(r"[※#].*|no\.?|番号|通し番号|連番")
_SHORTEST_SENTENCE = 8  # characters of Japanese
_FEWEST_WORDS = 4
_FEWEST_HIRAGANA = 2


def is_marked(cell: Any) -> bool:
    """Whether a text says that it is a note, as "※…", "注1) …" and "Note: …" do."""
    return isinstance(cell, str) and bool(_MARKED.match(normalise(cell)))


def is_sentence(cell: Any) -> bool:
    """Whether a text reads as prose, and so is unlikely to be a name or a mistyped number."""
    if not isinstance(cell, str):
        return False
    text = normalise(cell)
    if len(text) < _SHORTEST_SENTENCE:
        return text.endswith("。")
    has_grammar = len(re.findall("[ぁ-ん]", text)) >= _FEWEST_HIRAGANA or len(text.split()) >= _FEWEST_WORDS
    has_punctuation = bool(re.search(r"[。、]|: |[^\W\d]\.$", text))
    return has_grammar or has_punctuation


def heads_remarks(heading: Any) -> bool:
    """Whether this is an everyday heading of a column of remarks."""
    return isinstance(heading, str) and bool(_REMARK_HEADING.fullmatch(key_of(heading)))


def disowns_column(heading: Any) -> bool:
    """Whether a heading says that its column is no input, whatever it holds: "※階", or that of serial numbers."""
    return isinstance(heading, str) and bool(_OWN_HEADING.fullmatch(key_of(heading)))
