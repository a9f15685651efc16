"""The part of a floor's result sheet that sets the smoke models side by side."""

import math

from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.method import RESULTS
from riskevac_xl.methods.building.wording import difference
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.canvas import Page
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, paragraph, result

_FIGURES = ("t_egress_room", "fire_room_t_limit", "t_egress_floor", "corridor_t_limit", "margin")
MODEL_TABLE = Listing(
    "models",
    (
        Column(Text("煙モデル", "Smoke model"), WORDS, 2),
        *(Column(RESULTS[name] + " (s)", styles.TENTHS) for name in _FIGURES),
    ),
    len(MODELS),
)


def draw_models(page: Page, row: int) -> int:
    page.section(row, Text("煙モデルの比較 (▶ で判定)", "The smoke models side by side (▶ decides)"))
    end = MODEL_TABLE.draw(page, row + 1, heading_height=40)
    page.put(row + 1, page.columns - 1, RESULTS["verdict"], styles.HEADING)
    for at, model in enumerate(MODELS, row + 2):
        result(page, at, page.columns - 1, f"verdict_{model}", styles.GENERAL)
    paragraph(page, end, 0, "difference", page.columns, 2)
    return end + 2


def model_cells(runs: BuildingRuns) -> Cells:
    rows, chosen = [], runs.building.conditions.models
    for model, name in MODELS.items():
        j = runs.of(model).judgement
        label = name + Text(" (警告のみ)", " (warns only)") if model == "displaced_air" else name
        times = (j.room.egress, j.room.limit, j.floor_egress, j.corridor.limit, j.margin)
        rows.append(["▶ " * (model in chosen) + label, *(time if math.isfinite(time) else "—" for time in times)])
    shown = MODELS[chosen[0]]
    whose = Text(f"時間: {shown.ja}", f"Times: {shown.en}")
    if len(chosen) > 1:
        whose += Text("\n判定: 悪いほう", "\nChecks: the worse of both")
    return MODEL_TABLE.cells(rows) | {names.output("difference"): difference(runs), names.output("whose_times"): whose}
