"""Looking into workbooks, and editing them as another program would, without the code under test."""

import json
import shutil
import zipfile
from pathlib import Path

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from riskevac_xl.apps.cli.main import main

RELEASED = Path(__file__).parents[1] / "released" / "format1"  # the reference workbooks of version 0.1.0


def cells(workbook, name):
    sheet, reference = next(workbook.defined_names[name].destinations)
    return workbook[sheet.replace("''", "'")][reference.replace("$", "")]


def address(path, name):
    cell = cells(openpyxl.load_workbook(path), name)
    return f"{cell.parent.title}!{cell.coordinate}"


def stored(path, *names):
    """The stored values of named cells, or of named blocks as rows."""
    workbook = openpyxl.load_workbook(path, data_only=True)
    found = [cells(workbook, name) for name in names]
    values = [[[c.value for c in row] for row in item] if isinstance(item, tuple) else item.value for item in found]
    return values if len(names) > 1 else values[0]


def sheet_values(path, sheet):
    rows = openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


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
