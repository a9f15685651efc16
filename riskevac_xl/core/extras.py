"""Libraries that only some commands need."""

from collections.abc import Iterator
from contextlib import contextmanager

from .errors import RiskEvacError
from .text import Text


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """A block that imports the libraries of an extra. If one is missing, the error says what to install."""
    try:
        yield
    except ImportError as error:
        command = f'pip install ".[{extra}]"'
        missing = error.name or error
        raise RiskEvacError(
            Text(
                f"{missing} がありません。追加機能 {extra} が必要です。riskevac-xl のフォルダーで {command} "
                f"を実行してください。",
                f"{missing} is missing: this needs the extra riskevac-xl[{extra}]. In riskevac-xl's folder, run: "
                f"{command}",
            )
        ) from error
