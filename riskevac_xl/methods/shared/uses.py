"""What follows from a building's use."""

from dataclasses import dataclass

from riskevac_xl.core.inputs.fields import Choice, Standing
from riskevac_xl.core.text import Text

from .use_words import MAIN_ROOMS, WORDS


@dataclass(frozen=True)
class Use:
    """A use, with its r from table C.2 of BRI Report No. 154, and its people from Notification 1441 (2000)."""

    choice: Choice
    risk_ratio: float
    density: float | None  # persons/m²
    speed: float  # m/s
    speed_standing: Standing = Standing.PUBLISHED


def _choice(key: str, ja: str) -> Choice:
    return Choice(key, Text(ja, key.replace("_", " ")), WORDS[key] + MAIN_ROOMS.get(key, ()))


_ALL = (
    Use(_choice("office", "事務所"), 4, 0.125, 1.3),
    Use(_choice("store", "物販店舗"), 7, 0.5, 1.0),
    Use(_choice("restaurant", "飲食店"), 0.5, 0.7, 1.0, Standing.ASSUMED),
    Use(_choice("hotel", "ホテル"), 3, 0.16, 1.0),
    Use(_choice("hospital", "病院"), 9, None, 1.0, Standing.ASSUMED),
    Use(_choice("school", "学校"), 10, 0.7, 1.3),
    Use(_choice("theatre", "劇場"), 1.2, 1.5, 1.0),
    Use(_choice("apartment", "集合住宅"), 1.5, 0.06, 1.0),
    Use(_choice("detached_house", "戸建住宅"), 1, 0.06, 1.0, Standing.ASSUMED),
)
USES = {use.choice.key: use for use in _ALL}
USE_CHOICES = tuple(use.choice for use in _ALL)
