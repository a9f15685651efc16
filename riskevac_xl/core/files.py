"""Writing a file so that it is either old or new, never broken."""

import contextlib
import itertools
import os
import stat
from pathlib import Path

from .errors import WorkbookError
from .text import Text

CHANGED_MEANWHILE = Text(
    "計算中にファイルが変更されたため、保存しませんでした。", "The file changed during the run, and was left alone."
)


def failure(error: OSError) -> Text:
    """An operating system's refusal, in words."""
    if isinstance(error, PermissionError):
        return Text(
            "アクセスできません。Excel で開いていれば閉じ、権限を確認してください。",
            "access is denied. Close the file if it is open in Excel, and check its permissions.",
        )
    if isinstance(error, FileNotFoundError):
        return Text("見つかりません。", "it was not found.")
    return Text(f"{error.strerror or error}。", f"{error.strerror or error}.")


def check_replaceable(path: Path) -> None:
    """Refuse a file that is read-only, or that a spreadsheet program has open."""
    if not path.exists():
        return
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.lexists(path.with_name(lock)):
            raise WorkbookError(
                Text(
                    f"{path.name} は Excel などで開かれているため変更しません。"
                    f"閉じてから実行してください (誰も開いていなければ {lock} を削除)。",
                    f"{path.name} is open in Excel or the like, and was left alone. Close it and run again. "
                    f"If nobody has it open, delete {lock}.",
                )
            )
    if not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise WorkbookError(
            Text(
                f"{path.name} は読み取り専用のため変更しません。属性を外すか、--out で別の場所に書き出してください。",
                f"{path.name} is read-only, and was left alone. Make it writable, or write elsewhere with --out.",
            )
        )


def check_absent(path: Path) -> None:
    if os.path.lexists(path):
        raise WorkbookError(
            Text(f"{path} は既にあります。上書きはしません。", f"{path} already exists, and is never overwritten.")
        )


def backup_path(path: Path, label: str) -> Path:
    """A free name beside a file. With its ending, a run over the folder does not take the copy for another floor."""
    labels = itertools.chain([label], (f"{label}-{number}" for number in itertools.count(2)))
    spare = (path.with_name(f"{path.name}.{each}.bak") for each in labels)
    return next(each for each in spare if not os.path.lexists(each))


def download_mark(path: Path) -> Path:
    """The stream in which Windows notes that a file was downloaded. Office blocks the macros of such a file."""
    return Path(f"{path}:Zone.Identifier")


def _first_mark(*paths: Path | None) -> Path | None:
    """The download mark of the first of these files that has one."""
    marks = (download_mark(path) for path in paths if path)
    return next((mark for mark in marks if os.path.lexists(mark)), None)


def write_atomically(path: Path, content: bytes, *, origin: Path | None = None) -> None:
    """Write beside the file, then swap. A link is followed, and the permissions are kept.

    So is the mark of a download: that of `origin`, which the content was made from, or else the file's own.
    """
    path = path.resolve()
    temporary = path.with_name(f".riskevac-{os.urandom(6).hex()}.tmp")
    try:
        check_replaceable(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            temporary.chmod(stat.S_IMODE(path.stat().st_mode))
        if mark := _first_mark(origin, path):
            download_mark(temporary).write_bytes(mark.read_bytes())
        temporary.replace(path)
        with contextlib.suppress(OSError):  # the file is saved, and must not now be called unchanged
            if mark and os.path.lexists(download_mark(temporary)):  # off NTFS, the mark is a file of its own
                download_mark(temporary).replace(download_mark(path))
    except OSError as error:
        cannot = Text(
            f"{path.name} を保存できず、元のままです: ", f"{path.name} could not be saved, and is unchanged: "
        )
        raise WorkbookError(cannot + failure(error)) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_keeping_old(path: Path, content: bytes, old: bytes, label: str, *, origin: Path | None = None) -> Path:
    """Replace a file that holds `old`, and return the backup of it. On any failure the folder is as it was."""
    backup = backup_path(path, label)
    try:
        write_atomically(backup, old, origin=path)
        if path.read_bytes() != old:
            raise WorkbookError(CHANGED_MEANWHILE)
        write_atomically(path, content, origin=origin)
    except BaseException:
        with contextlib.suppress(OSError):
            if path.read_bytes() == old:
                backup.unlink()
        raise
    return backup
