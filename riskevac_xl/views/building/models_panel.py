"""The part of the result sheet of the kind `building` that sets the smoke models side by side."""

from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns
from riskevac_xl.methods.building.method import RESULTS
from riskevac_xl.methods.building.wording import difference
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.canvas import Page
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, paragraph, result, time_or_never
from riskevac_xl.views.shared import labels

_FIGURES = ("t_egress_room", "fire_room_t_limit", "t_egress_floor", "corridor_t_limit", "margin")
MODEL_TABLE = Listing(
    "models",
    (
        Column(labels.SMOKE_MODEL, WORDS, 2),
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


def shown_times(run: BuildingRun) -> list[float | str]:
    """Egress and the limit in the fire room, the same in the corridor, and the margin. A dash stands for never."""
    found = run.judgement
    times = (found.room.egress, found.room.limit, found.floor_egress, found.corridor.limit, found.margin)
    return [time_or_never(time) for time in times]


def model_cells(runs: BuildingRuns) -> Cells:
    chosen = runs.building.conditions.models
    rows = []
    for model, label in MODELS.items():
        if model == "displaced_air":
            label += Text(" (警告のみ)", " (warns only)")
        if model in chosen:
            label = "▶ " + label
        rows.append([label, *shown_times(runs.of(model))])
    shown = MODELS[chosen[0]]
    whose = Text(f"時間: {shown.ja}", f"Times: {shown.en}")
    if len(chosen) > 1:
        whose += Text("\n判定: 悪いほう", "\nChecks: the worse of both")
    return MODEL_TABLE.cells(rows) | {names.output("difference"): difference(runs), names.output("whose_times"): whose}
