"""What the commands print. Results go to standard output; progress and errors go to standard error."""

import codecs
import contextlib
import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.files import failure
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text, join, system_language, with_rest_counted
from riskevac_xl.methods.registry import METHODS

if TYPE_CHECKING:
    from riskevac_xl.jobs.outputs.outcome import Outcome

_MOST_LINES = 200
_PLAIN = {
    **{"²": "^2", "³": "^3", "⁴": "^4", "⁸": "^8", "°": "deg", "×": "x", "√": "sqrt", "≤": "<=", "≥": ">=", "±": "+/-"},
    **{"α": "alpha", "μ": "mu", "σ": "sigma", "ρ": "rho", "λ": "lambda", "ζ": "zeta", "Δ": "delta "},
    **{"—": "-", "–": "-", "−": "-", "•": "*", "→": "->", "…": "...", "〜": "~"},
}
_NO_READER = (errno.EPIPE, errno.EINVAL)  # a closed pipe; Windows gives the second
_lost_output: list[OSError] = []


class UsageError(RiskEvacError):
    """A wrong call: exit status 2."""


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """Stands in for one character that an encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _PLAIN.get(character) or character.encode("ascii", "backslashreplace").decode(), error.start + 1


def prepare() -> None:
    """A Windows console or pipe may not have every character, and that must not stop a run."""
    codecs.register_error("riskevac", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="riskevac")


def _write(text: str, stream: TextIO | None) -> None:
    """Never raises: what becomes of a file must not depend on whether anyone is still reading."""
    if stream is None:  # the process was started without it
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if stream is sys.stdout and error.errno not in _NO_READER:
            _lost_output.append(error)
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())  # or Python would fail on what is left, as it exits


def finish() -> bool:
    """False if results were printed to a place that could not take them, such as a full disk."""
    _write("", sys.stderr)
    if not _lost_output:
        return True
    cannot = Text(
        "処理は行いましたが、標準出力に書き込めませんでした: ",
        "The work was done, but its output could not be written: ",
    )
    complain(cannot + failure(_lost_output[0]))
    _lost_output.clear()
    return False


def say(text: Text | str, stream: TextIO | None = None) -> None:
    """Control characters in users' text must not reach the terminal."""
    printable = "".join(c if c.isprintable() or c in "\n\u3000" else "?" for c in str(text))
    _write(printable + "\n", stream or sys.stdout)


def say_json(content: Any) -> None:
    _write(json.dumps(content, allow_nan=False) + "\n", sys.stdout)


def complain(text: Text | str) -> None:
    lines = str(text).splitlines()
    say(with_rest_counted(lines[:_MOST_LINES], len(lines)), sys.stderr)


def show_progress(text: Text) -> None:
    say("  " + text, sys.stderr)


def warn(text: Text) -> None:
    say(Text("  警告: ", "  warning: ") + text)


def show_failure(outcome: "Outcome") -> None:
    complain(f"{outcome.name}: " + Text("エラー", "ERROR") + "\n  " + str(outcome.error).replace("\n", "\n  "))


def _figure(value: object, unit: str) -> str:
    if not isinstance(value, float):
        return str(value or "—")
    return f"{value:.1f} {unit}" if unit else f"{value:.4g}"


def _headlines(outcome: "Outcome") -> Iterator[Text]:
    """The leading results of its kind, less any verdict that was not asked for."""
    if outcome.kind is None:
        return
    method = METHODS[outcome.kind]
    for name in method.headlines:
        label, value = method.results[name], outcome.results[name]
        if value or name not in method.verdicts:
            yield label + ": " + _figure(value, label.unit)


def show(outcome: "Outcome", as_json: bool = False) -> None:
    if as_json:
        say_json(outcome.as_json(system_language()))
        return
    if outcome.error:
        show_failure(outcome)
    else:
        parts = list(_headlines(outcome))
        say(f"{outcome.name}: " + join(parts or [Text("完了", "done")], ";  "))
    for warning in outcome.warnings:
        warn(warning)


def with_progress(outcomes: Iterable["Outcome"], total: int) -> Iterator["Outcome"]:
    """A bar on a terminal, which steps aside whenever the caller prints."""
    if total <= 1:
        yield from outcomes
        return
    from tqdm import tqdm

    with tqdm(total=total, disable=None, leave=False, unit="") as bar:
        for outcome in outcomes:
            with bar.external_write_mode():
                yield outcome
            bar.update()
            stop_if_asked()
