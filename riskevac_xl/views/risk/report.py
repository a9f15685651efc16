"""The report of the kind `risk`."""

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.wording import reason
from riskevac_xl.methods.risk.form import RISK
from riskevac_xl.methods.risk.method import VerifiedBuilding
from riskevac_xl.views.building.book import LIMITS
from riskevac_xl.views.building.report import fire_sections, input_sections
from riskevac_xl.views.html.document import Document, Section, listed
from riskevac_xl.views.html.plots import Plots, plot_of
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.report_sections import limits_section, record_section

from . import sheet
from .book import KIND
from .record_rows import working_rows


def report(v: Values, run: VerifiedBuilding) -> Document:
    cells = KIND.cells(v, run)
    plots = Plots([plot_of(chart, cells, is_small=True) for chart in (sheet.FIRE_CHART, sheet.MARGIN_CHART)])
    sections = [
        Section(Text("シナリオと設計火源", "Scenarios and design fires"), [listed(sheet.SCENARIOS, cells), plots]),
        Section(labels.WHAT_TO_CHANGE, [listed(sheet.REMEDIES, cells)]),
        *fire_sections(run.shown, cells),
        *input_sections(RISK, v, cells),
        record_section(working_rows(run)),
        limits_section(LIMITS),
    ]
    found = run.verification
    return Document(title=labels.RISK_VERIFICATION, verdict=found.verdict, lead=[reason(found)], sections=sections)
