"""Finding which sheets and names of a workbook are ours, and drawing their successors."""

import importlib.resources
import itertools
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.workbooks.blank import drawn
from riskevac_xl.views.workbooks.reading import language_of, value_of
from riskevac_xl.views.workbooks.template import DIGEST_LENGTH, our_names


def digests_of(book: FileBook, kind: AnyKind) -> Counter[str]:
    """Format 1 does not list what it was drawn with, so we do."""
    if value_of(book, names.FORMAT) == 1:
        listed = json.loads(importlib.resources.files(__package__).joinpath("format1.json").read_text("ascii"))
        text = listed[f"{kind.key}-{language_of(book)}"]
    else:
        text = value_of(book, names.TEMPLATE) or ""
    return Counter(text[start : start + DIGEST_LENGTH] for start in range(0, len(text), DIGEST_LENGTH))


def _emptied(form: Form, areas: Mapping[str, Area]) -> Form:
    """With nothing typed, and each table as long as the user's. One that was deleted is drawn again."""
    spare = {t.name: areas[t.name].rows - 1 if t.name in areas else t.spare for t in form.tables}
    tables = tuple(replace(t, example=(), spare=spare[t.name]) for t in form.tables)
    return replace(form, fields=tuple(replace(field, example=None) for field in form.fields), tables=tables)


def _titles(book: FileBook, fresh: FileBook, kind: AnyKind) -> dict[str, str]:
    """The user's title for each sheet: that of the sheet with most of its names, or else with its heading."""
    before, after, found = our_names(book, kind), our_names(fresh, kind), {}
    for sheet in fresh.sheets():
        homes = Counter(before[n].sheet for n, a in after.items() if a.sheet == sheet and n in before)
        found[sheet] = homes.most_common(1)[0][0] if homes else ""
    for sheet in (sheet for sheet, title in found.items() if not title):
        heading, free = fresh.value((sheet, 1, 1)), [s for s in book.sheets() if s not in found.values()]
        alike = [s for s in free if s == sheet and heading in book.sheet(s).stored.values()]
        alike += [s for s in free if heading and heading == book.value((s, 1, 1))]
        spare = itertools.chain([sheet], (f"{sheet} ({n})" for n in itertools.count(2)))
        found[sheet] = next(iter(alike), "") or next(
            title for title in spare if title.casefold() not in map(str.casefold, book.structure.tabs)
        )
    return found


def successor(book: FileBook, kind: AnyKind, areas: Mapping[str, Area]) -> FileBook:
    """The current layout, empty, with the user's titles and lengths of tables."""
    package, form, language = book.package, _emptied(kind.form, areas), language_of(book)
    has_button = any(b"RunSmoke" in package.read(part) for part in package.parts() if part.endswith(".vml"))
    fresh = drawn(kind, form, language, has_button, {})
    titles = _titles(book, fresh, kind)
    if any(ours != theirs for ours, theirs in titles.items()):
        fresh = drawn(kind, form, language, has_button, titles)
    return FileBook(fresh.to_bytes())
