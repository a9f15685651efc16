"""Finding which sheets and names of a workbook are ours, and drawing their successors."""

import importlib.resources
import itertools
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.workbooks.blank import drawn
from riskevac_xl.views.workbooks.reading import language_of, value_of
from riskevac_xl.views.workbooks.template import DIGEST_LENGTH, our_names


def digests_of(book: FileBook, kind: AnyKind) -> Counter[str]:
    """The digests of what a workbook was drawn with. Format 1 does not list them, so format1.json does."""
    if value_of(book, names.FORMAT) == 1:
        listed = json.loads(importlib.resources.files(__package__).joinpath("format1.json").read_text("ascii"))
        text = listed[f"{kind.key}-{language_of(book)}"]
    else:
        text = value_of(book, names.TEMPLATE) or ""
    return Counter(text[start : start + DIGEST_LENGTH] for start in range(0, len(text), DIGEST_LENGTH))


def _emptied(form: Form, areas: Mapping[str, Area]) -> Form:
    """The form with nothing typed, and each table as long as the user's. One that was deleted is drawn again."""
    fields = tuple(replace(field, example=None) for field in form.fields)
    tables = []
    for table in form.tables:
        spare = areas[table.name].rows - 1 if table.name in areas else table.spare
        tables.append(replace(table, example=(), spare=spare))
    return replace(form, fields=fields, tables=tuple(tables))


def _sheet_with_heading(book: FileBook, free: list[str], title: str, heading: Any) -> str:
    """The free sheet that has our title and heading, or else one that starts with the heading, or else ""."""
    if title in free and heading in book.sheet(title).stored.values():
        return title
    return next((sheet for sheet in free if heading and heading == book.value((sheet, 1, 1))), "")


def _unused_title(book: FileBook, title: str) -> str:
    taken = {tab.casefold() for tab in book.structure.tabs}
    numbered = (f"{title} ({n})" for n in itertools.count(2))
    return next(each for each in itertools.chain([title], numbered) if each.casefold() not in taken)


def _titles(book: FileBook, fresh: FileBook, kind: AnyKind) -> dict[str, str]:
    """The user's title for each sheet: that of the sheet with most of its names, or else with its heading."""
    before = our_names(book, kind)
    after = our_names(fresh, kind)
    found = {}
    for sheet in fresh.sheets():
        homes = Counter(before[name].sheet for name, area in after.items() if area.sheet == sheet and name in before)
        found[sheet] = homes.most_common(1)[0][0] if homes else ""
    for sheet in fresh.sheets():
        if not found[sheet]:
            free = [title for title in book.sheets() if title not in found.values()]
            heading = fresh.value((sheet, 1, 1))
            found[sheet] = _sheet_with_heading(book, free, sheet, heading) or _unused_title(book, sheet)
    return found


def successor(book: FileBook, kind: AnyKind, areas: Mapping[str, Area]) -> FileBook:
    """The current layout, empty, with the user's titles and lengths of tables."""
    package = book.package
    form = _emptied(kind.form, areas)
    language = language_of(book)
    has_button = any(b"RunSmoke" in package.read(part) for part in package.parts() if part.endswith(".vml"))
    fresh = drawn(kind, form, language, has_button, {})
    titles = _titles(book, fresh, kind)
    if any(ours != theirs for ours, theirs in titles.items()):
        fresh = drawn(kind, form, language, has_button, titles)
    return FileBook(fresh.to_bytes())
