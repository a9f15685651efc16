"""From files, folders and patterns to the workbooks that they name."""

import glob
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

_SUFFIXES = {".xlsx", ".xlsm", ".xls", ".xlsb"}  # the last two are found so that they can be reported


class Found(NamedTuple):
    """One workbook. `relative` is the workbook's place under --out. `was_found`: it was not named itself."""

    path: Path
    relative: Path
    was_found: bool


def _real(path: Path) -> Path:
    """As `resolve`, which raises on a link that points to itself."""
    return Path(os.path.realpath(path))


def _is_litter(path: Path) -> bool:
    """Excel's owner files, and the resource forks that a Mac leaves on shared drives."""
    return path.name.startswith(("~$", "._"))


def _under(folder: Path) -> Iterator[Path]:
    unreadable: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=unreadable.append):
        folders.sort()
        yield from (Path(parent, name) for name in sorted(files))
    yield from (Path(error.filename, "*.xlsx") for error in unreadable)  # so that each is reported, not passed over


def _matches(argument: str) -> tuple[Path, list[Path]]:
    """The folder that the matches are relative to, and the files. Windows leaves patterns for us to expand."""
    path = Path(argument)
    if os.path.isdir(path):  # noqa: PTH112
        return path, list(_under(path))
    if not any(mark in argument for mark in "*?["):
        return path.parent, []
    base = next(parent for parent in path.parents if parent.is_dir() or parent == path.parents[-1])
    pattern = str(path.relative_to(base))
    matched = [base / name for name in sorted(glob.glob(pattern, root_dir=base, recursive=True))]  # noqa: PTH207
    return base, [file for match in matched for file in (_under(match) if match.is_dir() else [match])]


def find_workbooks(arguments: Sequence[str], skipped: Sequence[Path] = ()) -> tuple[list[Found], list[str]]:
    """Each workbook once, and the arguments that name none. Searches pass over `skipped` files and folders."""
    found: dict[Path, Found] = {}
    empty, avoided = [], [path.resolve() for path in skipped]
    for argument in arguments:
        path = Path(argument)
        if os.path.isfile(path):  # noqa: PTH113 (this one never raises)
            if not _is_litter(path):
                found.setdefault(path.resolve(), Found(path, Path(path.name), False))
            continue
        base, files = _matches(argument)
        inside = [other for other in avoided if not base.resolve().is_relative_to(other)]
        workbooks = [
            file
            for file in files
            if file.suffix.lower() in _SUFFIXES and not _is_litter(file)
            if not any(map(_real(file).is_relative_to, inside))
        ]
        if not workbooks:
            empty.append(argument)
        for file in workbooks:
            found.setdefault(_real(file), Found(file, file.relative_to(base), True))
    return list(found.values()), empty
