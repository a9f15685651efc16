"""The defined names that we keep for ourselves. All start with rx_."""

import re

_ECHO = re.compile(r'IF\(ISBLANK\((\w+)\),"",\1\)$|IF\((?:ABS\()?COUNTA\((\w+)\)[>-]COLUMNS\(\2\)|\w+_name&"   "')
PREFIX = "rx_"
KIND, FORMAT, LANGUAGE = "rx_kind", "rx_format", "rx_language"
STATE = "rx_state"
NEW, DONE, FAILED = "new", "done", "failed"
TEMPLATE = "rx_template"  # the digests of what the workbook was drawn with
SEEN = "rx_seen"  # the name and value of each single input, as the last run read it
CURRENT = "results_current"  # public: TRUE while the results belong to the inputs


GROWN_ROWS = 50_000  # how far under its headings a growing table is looked for


def home(number: int) -> str:
    """Holds the position of one of our sheets, by which a copy knows that it is one."""
    return f"rx_home_{number}"


def output(name: str) -> str:
    """Cells that every run fills, or clears."""
    return f"rx_out_{name}"


def kept(name: str) -> str:
    """Like an output, but a run that fails leaves it as it is."""
    return f"rx_kept_{name}"


def automatic(name: str) -> str:
    """Shows the value that an input takes if it is left blank."""
    return f"rx_auto_{name}"


def seen(table: str) -> str:
    """The copy of a table, as the last run read it."""
    return f"{SEEN}_{table}"


def is_kept(name: str) -> bool:
    return name.startswith(kept(""))


def is_our_formula(text: str) -> bool:
    """A banner, a headline, or one that only repeats an input or a message."""
    return bool(re.search(rf"\b{PREFIX}(state|out_messages)\b", text) or _ECHO.match(text))


def is_output(name: str) -> bool:
    return name.startswith((output(""), automatic("")))


MESSAGES = output("messages")
ALL_MESSAGES = output("all_messages")
STAMP = output("stamp")
