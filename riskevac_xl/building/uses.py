"""What follows from a building's use."""

from dataclasses import dataclass

from ..inputs.fields import Choice, Standing
from ..text import Text


@dataclass(frozen=True)
class Use:
    """Risk ratios are from table C.2 of BRI Report No. 154; densities and speeds from Notification 1441 (2000)."""

    choice: Choice
    risk_ratio: float
    density: float | None
    speed: float
    speed_standing: Standing = Standing.PUBLISHED


_ALL = (
    Use(Choice("office", Text("事務所", "office"), ("オフィス", "事務室")), 4, 0.125, 1.3),
    Use(Choice("store", Text("物販店舗", "store"), ("店舗", "shop")), 7, 0.5, 1.0),
    Use(Choice("restaurant", Text("飲食店", "restaurant")), 0.5, 0.7, 1.0, Standing.ASSUMED),
    Use(Choice("hotel", Text("ホテル", "hotel")), 3, 0.16, 1.0),
    Use(Choice("hospital", Text("病院", "hospital")), 9, None, 1.0, Standing.ASSUMED),
    Use(Choice("school", Text("学校", "school")), 10, 0.7, 1.3),
    Use(Choice("theatre", Text("劇場", "theatre"), ("theater",)), 1.2, 1.5, 1.0),
    Use(Choice("apartment", Text("集合住宅", "apartment"), ("共同住宅",)), 1.5, 0.06, 1.0),
    Use(
        Choice("detached_house", Text("戸建住宅", "detached house"), ("house", "戸建")), 1, 0.06, 1.0, Standing.ASSUMED
    ),
)
USES = {use.choice.key: use for use in _ALL}
USE_CHOICES = tuple(use.choice for use in _ALL)
