import math

from riskevac_xl.core.results import ResultLabel, typed_or
from riskevac_xl.core.text import Text


def test_a_typed_value_wins_even_if_it_is_zero_and_neither_value_is_not_a_number():
    assert [typed_or(0.0, 5.0), typed_or(None, 5.0), typed_or(None, 0.0)] == [0, 5, 0]
    assert math.isnan(typed_or(None, None))


def test_a_result_has_no_unit_and_is_in_every_format_unless_it_says_so():
    plain, timed = ResultLabel("判定", "Verdict"), ResultLabel("余裕", "Margin", unit="s")
    assert (plain.with_unit.en, plain.since) == ("Verdict", 1)
    assert timed.with_unit == Text("余裕 (s)", "Margin (s)")
