"""The sheets that every workbook ends with: the messages, the list of inputs, and two hidden ones."""

from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import CELL_SEPARATOR
from riskevac_xl.core.results import PASSES, WARNING_RESULTS
from riskevac_xl.core.text import Text
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, quoted
from riskevac_xl.methods.method import InputRange
from riskevac_xl.views.kind import AnyKind

from . import staleness, status, styles
from .canvas import Canvas, Page
from .charts import DATA_SHEET
from .guide import text_lines
from .messages import draw_message_sheet

_HEADINGS = (
    Text("名前", "Name"),
    Text("値", "Value"),
    Text("項目", "Input"),
    Text("入力できる値", "Allowed"),
    Text("空欄の意味", "Blank means"),
    Text("既定値の根拠", "Our default is"),
)

_FIRST_INPUT_ROW = 3  # of the list of inputs
# The hidden sheet has four stamps at its top. These are the rows after them.
_CURRENT_ROW = 4
_FIRST_WARNING_ROW = 5
_PASSES_ROW = _FIRST_WARNING_ROW + len(WARNING_RESULTS)
_TEMPLATE_ROW = 8
_FIRST_SEEN_ROW = 10
_HOME_COLUMN, _FIRST_TABLE_COLUMN = 3, 4


def _value_formula(declared: Field | Table) -> str:
    """The formula for an input's present value. A table is joined into one text."""
    name = declared.name
    if isinstance(declared, Field):
        return f'=IF(ISBLANK({name}),"",{name})'
    # A row that stands in place of the headings must not pass for an empty table, so a number counts too.
    has_rows = f"ABS(COUNTA({name})-COLUMNS({name}))+COUNT({name})>0"
    return f'=IF({has_rows},_xlfn.TEXTJOIN("{CELL_SEPARATOR}",FALSE,{name}),"")'


def _value_format(declared: Field | Table) -> str:
    if isinstance(declared, Table):
        return ';;;"…"'  # its text is for the worksheet functions, and too long to show
    return "0.0%" if declared.unit == "%" else styles.GENERAL


def _listed_input(page: Page, row: int, declared: Field | Table) -> None:
    """One row of the list of inputs, as tall as its longest text needs."""
    page.put(row, 0, declared.name, styles.OUTPUT)
    shown = {"align": "right", "num_format": _value_format(declared)}
    page.formula(row, 1, _value_formula(declared), styles.OUTPUT | shown)
    standing = declared.standing.value if declared.standing else None
    if isinstance(declared, Field):
        texts = (declared.label, declared.allowed, declared.automatic, standing)
    else:
        texts = (declared.label, Text("表", "a table"), None, standing)
    lines = []
    for column, text in enumerate(texts, 2):
        page.put(row, column, text, styles.LEAD)
        if text:
            lines.append(text_lines(page.canvas.say(text), page.widths[column] - 3))
    page.sheet.set_row(row, 13 * max(lines) + 3)


def _input_list(canvas: Canvas, input_range: InputRange | None) -> None:
    """The sheet that lists the inputs. Those that a worksheet function takes as one range come first."""
    form = canvas.form
    growing = [table.name for table in form.tables if table.grows]  # these go to a function as ranges
    offered = list(input_range.form.by_name) if input_range else []
    offered = [name for name in offered if name not in growing]
    listed = offered + [field.name for field in form.fields if field.name not in offered]
    page = Page(canvas, Text("入力一覧", "Input list"), (29, 16, 32, 36, 44, 14), landscape=True)
    page.title(Text("入力の名前と現在の値", "The inputs' names and present values"))
    page.note(
        1,
        Text(
            "ここには入力しません。名前は数式と riskevac run --set で使えます。",
            "Do not type here. Use the names in formulas, and with riskevac run --set.",
        ),
    )
    status.leave_unprinted(page, 2, 0, 3)
    for column, label in enumerate(_HEADINGS):
        page.put(_FIRST_INPUT_ROW - 1, column, label, styles.HEADING)
    for row, name in enumerate(listed, _FIRST_INPUT_ROW):
        _listed_input(page, row, form.by_name[name])
    if input_range:
        canvas.define(input_range.name, page.area(_FIRST_INPUT_ROW, 0, len(offered), 2))
    page.sheet.freeze_panes(_FIRST_INPUT_ROW, 0)


def _named_value(page: Page, row: int, name: str, value: str | int | None) -> None:
    page.put(row, 0, name)
    page.canvas.define(name, page.put(row, 1, value))


def _named_formula(page: Page, row: int, name: str, formula: str) -> None:
    page.put(row, 0, name)
    page.canvas.define(name, page.formula(row, 1, formula, {}))


def _inputs_as_last_run(page: Page) -> Area:
    """Room for a copy of each input, and a formula that is 0 while the input equals it. Returns those formulas."""
    canvas = page.canvas
    column = _FIRST_TABLE_COLUMN
    for row, declared in enumerate(canvas.form.by_name.values(), _FIRST_SEEN_ROW):
        page.put(row, 0, declared.name)
        if isinstance(declared, Table):
            canvas.define(names.seen(declared.name), page.area(0, column, 1, len(declared.columns)))
            column += len(declared.columns) + 1
            differs = staleness.of_table(declared.name, canvas.tables[declared.name], grows=declared.grows)
        else:
            differs = staleness.of_input(declared.name, page.area(row, 1))
        page.formula(row, 2, f"={differs}", {})
    canvas.define(names.SEEN, page.area(_FIRST_SEEN_ROW, 0, len(canvas.form.fields), 2))
    return page.area(_FIRST_SEEN_ROW, 2, len(canvas.form.by_name))


def _homes(page: Page) -> None:
    """The position of each sheet that has a banner, by which a copy of that sheet can tell that it is one."""
    # Whole columns outlive the deleting of rows. Reading results_current has Excel renew this whenever a banner is.
    for number, sheet in enumerate(page.canvas.headed):
        position = f"=IFERROR(_xlfn.SHEET({quoted(sheet)}!$AZ:$CZ)+0*{names.CURRENT},0)"
        page.canvas.define(names.home(number), page.formula(number, _HOME_COLUMN, position, {}))


def _state_sheet(canvas: Canvas, kind: str, verdict: str | None) -> None:
    """The hidden sheet that says what the workbook is, whether its results are current, and whether it passes."""
    page = Page(canvas, names.STATE, (30, 14, 8))
    page.sheet.hide()
    _named_value(page, 0, names.KIND, kind)
    _named_value(page, 1, names.FORMAT, FORMAT_VERSION)
    _named_value(page, 2, names.LANGUAGE, canvas.language)
    _named_value(page, 3, names.STATE, names.NEW)
    page.put(_TEMPLATE_ROW, 0, names.TEMPLATE)
    canvas.define(names.TEMPLATE, page.area(_TEMPLATE_ROW, 1))
    differences = _inputs_as_last_run(page)
    _named_formula(page, _CURRENT_ROW, names.CURRENT, f'=AND({names.STATE}="{names.DONE}",SUM({differences.a1()})=0)')
    for row, name in enumerate(WARNING_RESULTS, _FIRST_WARNING_ROW):
        _named_value(page, row, name, None)
    if verdict:
        _named_formula(page, _PASSES_ROW, PASSES, f'=IFERROR(AND({names.CURRENT},{verdict}="OK"),FALSE)')
    _homes(page)


def _data_sheet(canvas: Canvas) -> None:
    """The hidden sheet that charts and long drop-downs read."""
    sheet = canvas.workbook.add_worksheet(canvas.title(DATA_SHEET))
    sheet.hide()
    for area, labels in canvas.long_lists.values():
        sheet.write_column(0, area.column - 1, labels)
    for name, area in canvas.hidden_blocks:
        canvas.define(name, area)


def draw_bookkeeping(canvas: Canvas, kind: AnyKind) -> None:
    draw_message_sheet(canvas)
    _input_list(canvas, kind.input_range)
    _state_sheet(canvas, kind.key, kind.overall_verdict)
    _data_sheet(canvas)
