"""Text in Japanese and English, and the choice between them."""

import locale
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

Language = Literal["ja", "en"]
LANGUAGES: tuple[Language, ...] = ("ja", "en")
_WINDOWS_JAPANESE = 0x11
_PRIMARY_LANGUAGE = 0x3FF  # the bits of a Windows language identifier that leave out the region


@dataclass(frozen=True)
class Text:
    """One message or label in both languages."""

    ja: str
    en: str

    def __call__(self, language: Language) -> str:
        return self.ja if language == "ja" else self.en

    def __str__(self) -> str:
        return self(system_language())

    def __add__(self, other: "Text | str") -> "Text":
        other = as_text(other)
        return Text(self.ja + other.ja, self.en + other.en)

    def __radd__(self, other: str) -> "Text":
        return as_text(other) + self


def as_text(value: Text | str) -> Text:
    """Treat a plain string as the same in both languages."""
    return value if isinstance(value, Text) else Text(value, value)


COMMA = Text("、", ", ")


def join(parts: Iterable[Text | str], separator: Text | str = COMMA) -> Text:
    """`str.join` for both languages."""
    texts = [as_text(part) for part in parts]
    separator = as_text(separator)
    return Text(separator.ja.join(t.ja for t in texts), separator.en.join(t.en for t in texts))


def first_named(names: Sequence[str], most: int) -> Text:
    """A list of names. One of more than `most` is cut short, with the number left out.

    >>> first_named("ABC", 2).en, first_named("ABC", 3).en
    ('A, B … (+1)', 'A, B, C')
    """
    shown = join(names[:most])
    left_out = len(names) - most
    return shown + f" … (+{left_out})" if left_out > 0 else shown


def system_language() -> Language:
    """The language in RISKEVAC_LANG, or else the user's display language."""
    for variable in ("RISKEVAC_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        if setting := os.environ.get(variable):
            return "ja" if setting.lower().startswith("ja") else "en"
    if sys.platform == "win32":
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & _PRIMARY_LANGUAGE == _WINDOWS_JAPANESE:
            return "ja"
    return "ja" if (locale.getlocale()[0] or "").lower().startswith("ja") else "en"


def with_rest_counted(shown: list[str], total: int) -> str:
    """The first lines of a text of `total` lines, and how many are left out.

    >>> print(with_rest_counted(["one"], 3))
    one
    … (+2)
    """
    left_out = total - len(shown)
    return "\n".join([*shown, f"… (+{left_out})"] if left_out else shown)
