"""Looking into workbooks, and editing them as another program would, without the code under test."""

import functools
import io
import json
import shutil
import zipfile
from pathlib import Path

import openpyxl
from openpyxl.utils import rows_from_range
from openpyxl.workbook.defined_name import DefinedName

from riskevac_xl.apps.cli.main import main

RELEASED = Path(__file__).parents[1] / "released" / "format1"  # the reference workbooks of version 0.1.0


class _Reader:
    """A workbook's names and values as openpyxl reads them. A sheet is read once, and only if it is asked for."""

    def __init__(self, content, *, data_only):
        self.workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        self._sheets = {}

    def values(self, title):
        if title not in self._sheets:
            sheet = self.workbook[title]
            sheet.reset_dimensions()  # or cells beyond the size that the file states would be missed
            found = (cell for row in sheet.iter_rows() for cell in row)
            self._sheets[title] = {cell.coordinate: cell.value for cell in found if cell.value is not None}
        return self._sheets[title]

    def named(self, name):
        title, reference = _destination(self.workbook, name)
        values = self.values(title)
        if ":" not in reference:
            return values.get(reference)
        return [[values.get(coordinate) for coordinate in row] for row in rows_from_range(reference)]


@functools.lru_cache(8)
def _reader(content):
    """By the file's bytes, so that what it gives is never out of date."""
    return _Reader(content, data_only=True)


def _destination(workbook, name):
    sheet, reference = next(workbook.defined_names[name].destinations)
    return sheet.replace("''", "'"), reference.replace("$", "")


def cells(workbook, name):
    title, reference = _destination(workbook, name)
    return workbook[title][reference]


def address(path, name):
    return "!".join(_destination(_reader(path.read_bytes()).workbook, name))


def defined_names(path):
    return {name: entry.attr_text for name, entry in _reader(path.read_bytes()).workbook.defined_names.items()}


def stored(path, *names):
    """The stored values of named cells, or of named blocks as rows."""
    values = list(map(_reader(path.read_bytes()).named, names))
    return values if len(names) > 1 else values[0]


def sheet_values(path, sheet):
    return dict(_reader(path.read_bytes()).values(sheet))


def contents(path):
    """Every formula, and every value that has none, by sheet and cell."""
    reader = _Reader(path.read_bytes(), data_only=False)
    return {(title, at): value for title in reader.workbook.sheetnames for at, value in reader.values(title).items()}


def edit(path, own=None, **inputs):
    """Save again with openpyxl, with inputs changed and a sheet "Mine" of the user's own cells."""
    workbook = openpyxl.load_workbook(path)
    for name, value in inputs.items():
        cells(workbook, name).value = value
    for coordinate, value in (own or {}).items():
        (workbook["Mine"] if "Mine" in workbook else workbook.create_sheet("Mine"))[coordinate] = value
    workbook.save(path)
    return path


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, change, **added):
    """Pass the text of every XML part through `change`."""
    old = parts(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (old | added).items():
            archive.writestr(name, change(name, content.decode()) if name.endswith((".xml", ".rels")) else content)
    return path


def run_json(capsys, *arguments):
    """The exit status of `riskevac run --json`, and its lines."""
    capsys.readouterr()
    status = main(["run", *map(str, arguments), "--json"])
    return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def copy_sheet(path, title, new_title):
    """As Excel copies a sheet: each name on it gets a twin that belongs to the copy."""
    workbook = openpyxl.load_workbook(path)
    (copy := workbook.copy_worksheet(workbook[title])).title = new_title
    for name, entry in workbook.defined_names.items():
        if entry.attr_text.startswith(f"'{title}'!"):
            copy.defined_names[name] = DefinedName(name, attr_text=entry.attr_text.replace(title, new_title))
    workbook.save(path)
    return path


def released(name, folder):
    return Path(shutil.copy(RELEASED / name, folder))
