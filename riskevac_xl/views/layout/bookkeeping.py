"""The sheets that every workbook ends with: the messages, the list of inputs, and two hidden ones."""

from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import CELL_SEPARATOR
from riskevac_xl.core.results import PASSES, WARNING_RESULTS
from riskevac_xl.core.text import Text
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import quoted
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


def _value_formula(declared: Field | Table) -> str:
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


def _input_list(canvas: Canvas, input_range: InputRange | None) -> None:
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
        page.put(2, column, label, styles.HEADING)
    for row, name in enumerate(listed, 3):
        declared = form.by_name[name]
        page.put(row, 0, name, styles.OUTPUT)
        shown = {"align": "right", "num_format": _value_format(declared)}
        page.formula(row, 1, _value_formula(declared), styles.OUTPUT | shown)
        described = (
            (declared.allowed, declared.automatic) if isinstance(declared, Field) else (Text("表", "a table"), None)
        )
        texts = (declared.label, *described, declared.standing and declared.standing.value)
        for column, text in enumerate(texts, 2):
            page.put(row, column, text, styles.LEAD)
        widths = page.widths[2:]
        lines = max(text_lines(canvas.say(text), width - 3) for text, width in zip(texts, widths, strict=True) if text)
        page.sheet.set_row(row, 13 * lines + 3)
    if input_range:
        canvas.define(input_range.name, page.area(3, 0, len(offered), 2))
    page.sheet.freeze_panes(3, 0)


def _state(canvas: Canvas, kind: str, verdict: str | None) -> None:
    """The format stamp, and a copy of the inputs as last run. Each formula here is 0 while its input is unchanged."""
    page, form = Page(canvas, names.STATE, (30, 14, 8)), canvas.form
    page.sheet.hide()
    stamps = {names.KIND: kind, names.FORMAT: FORMAT_VERSION, names.LANGUAGE: canvas.language, names.STATE: names.NEW}
    for row, (name, value) in enumerate(stamps.items()):
        page.put(row, 0, name)
        canvas.define(name, page.put(row, 1, value))
    first, column = len(stamps) + 6, 4
    page.put(first - 2, 0, names.TEMPLATE)
    canvas.define(names.TEMPLATE, page.area(first - 2, 1))
    for row, declared in enumerate(form.by_name.values(), first):
        page.put(row, 0, declared.name)
        if isinstance(declared, Table):
            canvas.define(names.seen(declared.name), page.area(0, column, 1, len(declared.columns)))
            column += len(declared.columns) + 1
            differs = staleness.of_table(declared.name, canvas.tables[declared.name], grows=declared.grows)
        else:
            differs = staleness.of_input(declared.name, page.area(row, 1))
        page.formula(row, 2, f"={differs}", {})
    canvas.define(names.SEEN, page.area(first, 0, len(form.fields), 2))
    differences = page.area(first, 2, len(form.by_name))
    page.put(len(stamps), 0, names.CURRENT)
    canvas.define(
        names.CURRENT, page.formula(len(stamps), 1, f'=AND({names.STATE}="{names.DONE}",SUM({differences.a1()})=0)', {})
    )
    for row, name in enumerate(WARNING_RESULTS, len(stamps) + 1):
        page.put(row, 0, name)
        canvas.define(name, page.put(row, 1, None))
    if verdict:
        page.put(row + 1, 0, PASSES)
        passes = f'=IFERROR(AND({names.CURRENT},{verdict}="OK"),FALSE)'
        canvas.define(PASSES, page.formula(row + 1, 1, passes, {}))
    # Whole columns outlive the deleting of rows. Reading results_current has Excel renew this whenever a banner is.
    for number, sheet in enumerate(canvas.headed):
        position = f"=IFERROR(_xlfn.SHEET({quoted(sheet)}!$AZ:$CZ)+0*{names.CURRENT},0)"
        canvas.define(names.home(number), page.formula(number, 3, position, {}))


def draw_bookkeeping(canvas: Canvas, kind: AnyKind) -> None:
    draw_message_sheet(canvas)
    _input_list(canvas, kind.input_range)
    _state(canvas, kind.key, kind.overall_verdict)
    (data := canvas.workbook.add_worksheet(canvas.title(DATA_SHEET))).hide()
    for area, labels in canvas.long_lists.values():
        data.write_column(0, area.column - 1, labels)
    for name, area in canvas.hidden_blocks:
        canvas.define(name, area)
