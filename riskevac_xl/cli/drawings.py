"""`riskevac import`."""

import sys
from argparse import Namespace

from ..extras import needing
from ..progress import listening
from ..text import Text, system_language
from . import console

_OUR_OWN = ("source_id",)


def import_(options: Namespace) -> bool:
    with needing("drawings"), listening(console.show_progress, 0.7):
        from ..batch.importing import import_drawing

        console.show_progress(Text(f"{options.drawing} を読み込んでいます…", f"Reading {options.drawing}…"))
        language = options.lang or system_language()
        done = import_drawing(options.drawing, options.path, language, options.storey, options.unit, options.height)
    for line in (*done.changes, f"{options.path}: " + done.summary):
        console.say(line, sys.stderr if options.json else None)
    if options.json:
        tables = {"rooms": done.rooms, "openings": done.openings, "to_review": done.to_review}
        plain = {
            name: [{key: value for key, value in row.items() if key not in _OUR_OWN} for row in rows]
            for name, rows in tables.items()
        }
        console.say_json(plain)
    return True
