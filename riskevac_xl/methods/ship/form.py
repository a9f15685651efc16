"""A ship's form, with either example in it."""

from riskevac_xl.core.inputs.form import Form

from .examples import DECK, WORKED
from .inputs import FIELDS, TABLES
from .rules import LATE_RULES, RULES

SHIP = Form(FIELDS, TABLES, RULES, LATE_RULES).with_example(WORKED)
SHIP_DECK = SHIP.with_example(DECK)
