import math

from riskevac_xl.core.results import typed_or


def test_a_typed_value_wins_even_if_it_is_zero_and_neither_value_is_not_a_number():
    assert [typed_or(0.0, 5.0), typed_or(None, 5.0), typed_or(None, 0.0)] == [0, 5, 0]
    assert math.isnan(typed_or(None, None))
