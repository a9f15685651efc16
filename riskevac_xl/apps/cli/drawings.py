"""`riskevac import`."""

import sys
from argparse import Namespace

from riskevac_xl.core.extras import needing
from riskevac_xl.core.progress import listening
from riskevac_xl.core.text import Text, system_language

from . import console

_OUR_OWN = ("source_id",)


def _layers(typed: list[tuple[str, str]]) -> dict[str, list[str]]:
    return {role: [name for its_role, name in typed if its_role == role] for role, _ in typed}


def import_(options: Namespace) -> bool:
    with needing("drawings"), listening(console.show_progress, 0.7):
        from riskevac_xl.formats.drawings.reading import Choices
        from riskevac_xl.jobs.importing import import_drawing

        console.show_progress(Text(f"{options.drawing} を読み込んでいます…", f"Reading {options.drawing}…"))
        language = options.lang or system_language()
        choices = Choices(
            storey=options.storey,
            unit=options.unit,
            height=options.height,
            stairs=options.stair,
            layers=_layers(options.layer),
        )
        done = import_drawing(options.drawing, options.path, language, choices)
    for line in (*done.changes, *done.notes, f"{options.path}: " + done.summary):
        console.say(line, sys.stderr if options.json else None)
    if options.json:
        tables = {"rooms": done.rooms, "openings": done.openings, "to_review": done.to_review}
        plain = {
            name: [{key: value for key, value in row.items() if key not in _OUR_OWN} for row in rows]
            for name, rows in tables.items()
        }
        skipped = [
            {"what": each.what(language), "count": each.number, "why": each.why(language)} for each in done.skipped
        ]
        console.say_json(plain | {"skipped": skipped, "layers": done.layers})
    return True
