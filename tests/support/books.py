"""Looking into workbooks, and editing them as another program would, without the code under test."""

import functools
import io
import json
import re
import shutil
import zipfile
from pathlib import Path
from unittest import mock

import openpyxl
from openpyxl.utils import rows_from_range
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from riskevac_xl.apps.cli.main import main

RELEASED = Path(__file__).parents[1] / "released" / "format1"  # the reference workbooks of version 0.1.0


class _Reader:
    """A workbook's names and values as openpyxl reads them. A sheet is read once, and only if it is asked for."""

    def __init__(self, content, *, data_only):
        # openpyxl would miss cells beyond the size that a sheet states, and read the whole of one that states none.
        with mock.patch.object(ReadOnlyWorksheet, "_get_size"):
            self.workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        self._sheets = {}

    def values(self, title):
        if title not in self._sheets:
            found = (cell for row in self.workbook[title].iter_rows() for cell in row)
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
    return "!".join(_destination(_reader(Path(path).read_bytes()).workbook, name))


def defined_names(path):
    return {name: entry.attr_text for name, entry in _reader(Path(path).read_bytes()).workbook.defined_names.items()}


def stored(path, *names):
    """The stored values of named cells, or of named blocks as rows."""
    values = list(map(_reader(Path(path).read_bytes()).named, names))
    return values if len(names) > 1 else values[0]


def sheet_values(path, sheet):
    return dict(_reader(Path(path).read_bytes()).values(sheet))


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


def with_short_series(path):
    """Blank all but the first rows of the time series, which are most of what openpyxl would load and save."""
    workbook = _reader(Path(path).read_bytes()).workbook
    if "rx_out_series" not in workbook.defined_names:
        return path
    title, _ = _destination(workbook, "rx_out_series")
    part = f"xl/worksheets/sheet{workbook.sheetnames.index(title) + 1}.xml"
    later_rows = re.compile('<row r="21".*(?=</sheetData>)', re.DOTALL)
    return rewrite(path, lambda name, xml: later_rows.sub("", xml) if name == part else xml)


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
