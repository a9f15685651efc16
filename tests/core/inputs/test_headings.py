"""Which column a heading means."""

from dataclasses import replace

import pytest

from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.headings import Meaning, column_of, match_headings, meaning_of
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.tables import OPENINGS, ROOMS
from riskevac_xl.views.registry import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_every_column_answers_to_its_own_words(kind):
    for table in KINDS[kind].form.tables:
        own = [(c.name, c.label.ja, c.label.en, c.heading.ja, c.heading.en) for c in table.columns]
        for words in zip(*own, strict=True):
            assert match_headings(table, words[::-1]) == tuple(reversed(range(len(words))))


@pytest.mark.parametrize("heading", ["面積(m2)", "面積（㎡）", "面積\n[m²]", " AREA ", "Area m2", "面積 (平米)"])
def test_a_heading_as_people_type_it(heading):
    assert column_of(ROOMS, heading) == ROOMS.index("area")


def test_another_unit_is_not_the_column():
    assert meaning_of(OPENINGS, "有効幅の合計 (cm)") == Meaning(OPENINGS.index("width"), "cm")
    assert [column_of(OPENINGS, each) for each in ("Top (mm)", "Top mm", "Leaves (%)", 1.0, None)] == [None] * 5


def test_former_labels_and_the_route_b_prefix():
    plain = Field("a", Text("幅", "Width"))
    marked = Field("b", Text("B: 幅", "B: Width"))
    renamed = replace(plain, former_labels=(Text("巾", "Breadth"),))
    headings = ("Width", "B: Width", "巾")
    assert [column_of(Table("t", plain.label, (renamed, marked)), each) for each in headings] == [0, 1, 0]
    assert [column_of(Table("t", plain.label, (marked,)), each) for each in headings] == [0, 0, None]
    assert column_of(Table("t", plain.label, (plain,)), "Ｂ：幅") == 0
