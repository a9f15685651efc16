"""The names of a storey's spaces as they will stand in a table, and the spaces that a user's words mean."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.inputs.parse import is_total, name_key, normalise
from riskevac_xl.core.inputs.rules import is_among
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import listed
from riskevac_xl.formats.drawings.storey import DrawnStair, Outline, Storey
from riskevac_xl.formats.drawings.uses import only_says_which, says_nothing, speaks_of_a_stair
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAMES

_LONGEST_NAME = 80


def unique(name: str, taken: set[str]) -> str:
    """A name that is not among `taken`, which gains it, and that means nothing else in a table."""
    candidate, number = name, 1
    while name_key(candidate) in taken or is_total(candidate) or is_among(candidate, OUTSIDE_NAMES):
        number += 1
        candidate = f"{name} ({number})"
    taken.add(name_key(candidate))
    return candidate


def _plain(name: str) -> str:
    return " ".join("".join(filter(str.isprintable, name.replace("\u3000", " "))).split())[:_LONGEST_NAME]


def named(outlines: Iterable[Outline], unnamed: str) -> Iterator[Outline]:
    """The outlines under names of their own, in the order of those. One with no ID of its own is known by its name."""
    names, sources = set[str](), set[str]()
    for outline in sorted(outlines, key=lambda each: name_key(each.name)):
        name = unique(_plain(outline.name) or unnamed, names)
        has_its_own_id = outline.source != outline.name and outline.source not in sources
        source = outline.source if has_its_own_id else name
        sources.add(source)
        yield replace(outline, name=name, source=source)


def stair_candidates(storey: Storey) -> list[str]:
    """The names of its spaces, those that are most like a stair first."""

    def unlikeness(outline: Outline) -> tuple[bool, bool, bool]:
        return not speaks_of_a_stair(outline.name), not says_nothing(outline.name), not 5 < outline.shape.area < 40

    return [outline.name for outline in sorted(storey.outlines, key=unlikeness)]


def _is_short_for(typed: str, name: str) -> bool:
    """Whether it is the name without its number or side, or is the number that the name starts with.

    >>> [_is_short_for("SC", name) for name in ("1.21 SC", "SC2 West", "SC lobby", "Disco")]
    [True, True, False, False]
    >>> [_is_short_for(typed, "1.21 SC") for typed in ("1.21", "1.2", "21")]
    [True, False, False]
    """
    typed, name = normalise(typed).casefold(), normalise(name).casefold()
    if any(map(str.isdigit, typed)):
        return name.split()[:1] == [typed] or name.partition(" ")[2] == typed
    before, found, after = name.partition(typed) if typed else ("", "", "")
    is_a_word = not re.search("[a-z]{2}", before[-1:] + typed[:1] + " " + typed[-1:] + after[:1])
    return bool(found) and is_a_word and only_says_which(f"{before} {after}")


def sources_named(name: str, storey: Storey) -> list[str]:
    """The sources of the spaces or flights of this name or, if there are none, of the spaces that it is short for."""
    everything: list[Outline | DrawnStair] = [*storey.outlines, *storey.stairs]
    exact = [each.source for each in everything if name_key(each.name) == name_key(name)]
    return exact or [outline.source for outline in storey.outlines if _is_short_for(name, outline.name)]


def chosen_stairs(names: Sequence[str], storey: Storey) -> set[str]:
    """The sources of all that the user's names for the stairs mean. A name that means nothing is an error."""
    chosen = set[str]()
    for name in names:
        sources = sources_named(name, storey)
        if not sources:
            raise WorkbookError(
                Text(
                    f"--stair {name}: この階に、この名前の室も階段もありません。あるのは: ",
                    f"--stair {name}: no space or stair of this storey has this name. It has: ",
                )
                + listed(stair_candidates(storey))
            )
        chosen.update(sources)
    return chosen
