"""Imports with no workbook, which are quick, and the plain floor that most tests of drawings change in one thing."""

from typing import NamedTuple

from riskevac_xl.formats.drawings.merging import Sheet
from riskevac_xl.formats.drawings.proposal import propose, tidied
from riskevac_xl.formats.drawings.reading import Choices, read_storey
from riskevac_xl.formats.drawings.spaces.naming import chosen_stairs
from riskevac_xl.formats.drawings.tables import merge_proposal
from riskevac_xl.methods.floor.drawn import read_kept
from riskevac_xl.methods.floor.form import FLOOR
from tests.support.drawings import Model, box

HALL, STAIR = box(0, 0, 15, 10), box(15.2, 0, 18.2, 6)
STAIR_DOOR = box(15.05, 1, 15.15, 2)  # 0.9 m clear


class Found(NamedTuple):
    """The tables after an import.

    `review` has each entry as "table.name.column: words", and `skipped` each as "what ×count: why".
    """

    rooms: dict
    openings: list
    walks: list
    review: list
    skipped: list

    @property
    def ways(self):
        """The width of each opening that people may use, by what it joins."""
        usable = (o for o in self.openings if o["type"] != "window" and not o["bottom"] and o["is_exit"] is not False)
        return sorted((*sorted((o["from"], o["to"])), o["width"]) for o in usable)

    @property
    def stairs(self):
        return {name: row["width"] for name, row in self.rooms.items() if row["use"] == "stair"}

    def column(self, name):
        return {room: row[name] for room, row in self.rooms.items()}

    def is_grave(self, words):
        return any(": ! " in entry and words in entry for entry in self.review)

    def skips(self, words):
        return any(words in each for each in self.skipped)


def empty_sheets():
    return {table.name: Sheet(table, []) for table in FLOOR.tables}


def merged_into(sheets, proposal, stairs=()):
    """Edits the sheets, and returns the list to review."""
    before = read_kept(sheets["drawing"].filled_rows())
    return merge_proposal(proposal, sheets, before, stairs, "en").entries


def of_storey(storey, stairs=()):
    storey = tidied(storey, "en")
    sheets = empty_sheets()
    proposal = propose(storey, chosen_stairs(stairs, storey), "en")
    entries = merged_into(sheets, proposal, stairs)
    rooms, openings, walks = (sheets[name].filled_rows() for name in ("rooms", "openings", "walks"))
    return Found(
        {row["name"]: row for row in rooms},
        openings,
        walks,
        [f"{entry.table}.{entry.name}.{entry.column}: {entry.what.en}" for entry in entries],
        [f"{each.what.en} ×{each.number}: {each.why.en}" for each in proposal.skipped],
    )


def found_in(path, **choices):
    return of_storey(read_storey(path, Choices(**choices)), choices.get("stairs", ()))


def hall_and_stair(level=12, name="Dining room", has_door=True, **options):
    """A model of one storey, with a wall between its two spaces."""
    model = Model(**options)
    model.storey("F", level)
    model.hall = model.add("IfcSpace", HALL, 3, name)
    model.add("IfcSpace", STAIR, 3, "Stair")
    model.wall = model.add("IfcWall", box(15, 0, 15.2, 10), 3)
    model.door = model.add("IfcDoor", STAIR_DOOR, 2.1) if has_door else None
    return model
