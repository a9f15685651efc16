"""What people type in a cell, and what is said when it cannot be used."""

import datetime
import math
import random

import pytest

from riskevac_xl import InputError
from riskevac_xl.core.inputs.parse import BadValueError, CellError, parse
from riskevac_xl.methods.risk.form import RISK
from riskevac_xl.views.registry import KINDS


@pytest.mark.parametrize(
    ("name", "typed", "clean"),
    [
        *(
            ("total_room_area", typed, 2000)
            for typed in ("２０００", "2,000", "２，０００", " 2000\u3000", "2 000", "2e3", "2000.")
        ),
        *(("fire_room_area", typed, 500) for typed in ("500㎡", "500 m2", "500m²", "500 M^2", "500平米", "\u200b500")),
        *(("corridor_height", typed, 2.6) for typed in ("2.6 m", "２．６ｍ", "+2.6")),
        *(("air_temp", typed, -5) for typed in ("-5℃", "−5 °C", "ー5度")),
        *(("p_door", typed, 0.9) for typed in ("90%", "９０％", "0.9", "90 %")),
        *(("parent_room_ratio", typed, 0.8) for typed in ("80%", 80, 0.8)),
        *(("sprinkler", typed, True) for typed in ("あり", "有り", "○", "〇", "YES", " Yes ", True, 1.0)),
        *(("sprinkler", typed, False) for typed in ("なし", "無し", "×", "ｘ", "No", False, 0)),
        ("exhaust_corridor", "200 m3/分", 200),
        ("alpha", "0.05 kW/秒2", 0.05),
        ("ceiling_krc", "0.16 kW²s/m⁴K²", 0.16),
        ("use", "事務所", "office"),
        ("ceiling_finish", "Lightweight Concrete", "lightweight_concrete"),
        ("q_max", " \u3000", None),
    ],
)
def test_input_as_people_type_it(name, typed, clean):
    assert parse(typed, RISK.field(name)) == clean


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        *(("corridor_height", typed, "ambiguous") for typed in ("2,6", "0,125", "1.234,5", "2.6.1", "2 6")),
        ("corridor_height", "260 cm", 'unit "cm"'),
        ("fire_room_area", "500 m", 'unit "m"'),
        ("fire_room_area", "50%", 'unit "%"'),
        ("t_max", "30分", 'unit "分"'),
        ("fire_room_area", "400-500", "single number"),
        *(("fire_room_area", typed, "not a number") for typed in ("10²", "①", "nan", "-?", True, [500])),
        *(("fire_room_area", typed, "out of range") for typed in (math.nan, math.inf, 10**400, "1e999", -1, 0)),
        ("p_door", 90, "% sign"),
        ("room_door_count", 2.5, "whole number"),
        ("corridor_height", datetime.datetime(2026, 2, 6), "date"),
        ("q_max", CellError("#REF!"), "error value"),
        ("sprinkler", "maybe", "choices"),
    ],
)
def test_bad_input_names_its_cause(name, typed, cause):
    with pytest.raises(BadValueError) as caught:
        parse(typed, RISK.field(name))
    assert cause in caught.value.cause.en


def test_numbers_survive_every_way_of_writing_them():
    rng = random.Random(1)
    wide = str.maketrans("0123456789.,", "０１２３４５６７８９．，")
    for _ in range(300):
        number = round(rng.uniform(2, 100_000), rng.randint(0, 4))
        for typed in (repr(number), f"{number:,}", f"{number:,} ㎡".translate(wide)):
            assert parse(typed, RISK.field("total_room_area")) == number


def test_every_bad_input_is_reported_at_once():
    with pytest.raises(InputError) as caught:
        RISK.check(RISK.example() | {"alpha": None, "corridor_area": "big", "room_door_top": 2.7})
    assert {problem.name for problem in caught.value.problems} == {"alpha", "corridor_area", "room_door_top"}
    assert "2 to 20,000 m²" in caught.value.text.en
    assert "2〜20,000 m²" in caught.value.text.ja


def test_an_unknown_name_is_an_error_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean: alpha"):
        RISK.merged({}, {"alfa": 1})


@pytest.mark.parametrize("form", [form for kind in KINDS.values() for form in kind.examples.values()])
def test_each_choice_has_spellings_of_its_own(form):
    for field in (*form.fields, *(column for table in form.tables for column in table.columns)):
        for choice in field.choices:
            spellings = (choice.key, choice.label.ja, choice.label.en, *choice.aliases)
            assert len({parse(word, field) for word in spellings}) == 1
