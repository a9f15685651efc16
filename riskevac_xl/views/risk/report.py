"""The report of the kind `risk`."""

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.wording import reason
from riskevac_xl.methods.risk.form import RISK
from riskevac_xl.methods.risk.method import VerifiedBuilding
from riskevac_xl.views.building.report import closing_sections, fire_sections
from riskevac_xl.views.html.document import Document, Section, grid, listed
from riskevac_xl.views.html.plots import Plots, curves_of, plot
from riskevac_xl.views.layout.charts import Axis
from riskevac_xl.views.shared.record import RECORD

from . import sheet
from .book import KIND
from .record_rows import working_rows


def report(v: Values, run: VerifiedBuilding) -> Document:
    cells = KIND.cells(v, run)
    density, margin = Axis(Text("ln α の確率密度", "Density of ln α")), Axis(Text("余裕 (s)", "Margin (s)"), low=None)
    plots = [
        plot(
            Text("α の分布と設計火源", "α and the design fires"),
            sheet.ALPHA_AXIS,
            density,
            curves_of(sheet.FIRES, cells),
            is_small=True,
        ),
        plot(
            Text("α と余裕時間 (シナリオ別)", "Margin against α, by scenario"),
            sheet.ALPHA_AXIS,
            margin,
            curves_of(sheet.MARGINS, cells),
            is_small=True,
        ),
    ]
    *closing, limits = closing_sections(RISK, v, cells)
    sections = [
        Section(
            Text("シナリオと設計火源", "Scenarios and design fires"), [listed(sheet.SCENARIOS, cells), Plots(plots)]
        ),
        Section(Text("合格させるには", "What to change"), [listed(sheet.REMEDIES, cells)]),
        *fire_sections(run.shown, cells),
        *closing,
        Section(Text("計算書", "Calculation record"), [grid(RECORD.columns, working_rows(run))]),
        limits,
    ]
    title, found = Text("リスク基盤検証", "Risk-based verification"), run.verification
    return Document(title=title, verdict=found.verdict, lead=[reason(found)], sections=sections)
