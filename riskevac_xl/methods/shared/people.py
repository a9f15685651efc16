"""The inputs and figures for the people on a floor, in every kind that has one."""

from riskevac_xl.core.inputs.fields import Field, Standing, choice
from riskevac_xl.core.text import Text

from .uses import USE_CHOICES

USUAL_FLOW_COEFFICIENT = 1.5  # persons/m/s
WELL_SHORT = 0.8  # a count below this share of density × area is warned of; assumed

_BY_USE = Text("用途による", "by use")
USE = choice("use", Text("用途", "Use"), USE_CHOICES, "office")
OCCUPANT_DENSITY = Field(
    "occupant_density",
    Text("在館者密度", "Occupant density"),
    "persons/m²",
    0.001,
    5,
    automatic=_BY_USE,
    standing=Standing.PUBLISHED,
)
WALKING_SPEED = Field(
    "walking_speed",
    Text("歩行速度 v", "Walking speed v"),
    "m/s",
    0.1,
    2,
    automatic=_BY_USE,
    standing=Standing.PUBLISHED,
)
FLOW_COEFFICIENT = Field(
    "flow_coefficient",
    Text("流動係数 N", "Flow coefficient N"),
    "persons/m/s",
    0.1,
    2.5,
    automatic=Text("1.5", "1.5"),
    standing=Standing.PUBLISHED,
)
