"""Colours and cell styles, as XlsxWriter format properties."""

from typing import Any

Style = dict[str, Any]

NAVY, GREY, LINE, WHITE, BLACK = "#1F3864", "#666666", "#BFC5CE", "#FFFFFF", "#000000"
RED, ORANGE, GREEN, BLUE, PURPLE, TEAL = "#C62828", "#E07B00", "#2E7D32", "#1565C0", "#6A1B9A", "#00838F"
SERIES_COLOURS = (RED, BLUE, GREEN, PURPLE, ORANGE, TEAL, "#795548", "#37474F")
FIRE_TINT, CORRIDOR_TINT, VESTIBULE_TINT, PLAIN_TINT = "#FBE3DC", "#DDEAF7", "#E2F0D9", "#F1F3F6"
HEADING_TINT = "#DCE2EC"

BOX: Style = {"border": 1, "border_color": LINE}
TITLE: Style = {"bold": True, "font_size": 15, "font_color": NAVY}
SECTION: Style = {"bold": True, "font_size": 11, "font_color": NAVY, "bottom": 2, "bottom_color": NAVY}
HEADING: Style = {
    **BOX,
    "bold": True,
    "bg_color": HEADING_TINT,
    "font_color": NAVY,
    "align": "center",
    "text_wrap": True,
}
LABEL: Style = {"shrink": True}
NOTE: Style = {"font_size": 9, "font_color": GREY, "text_wrap": True, "valign": "top"}
PARAGRAPH: Style = {**BOX, "text_wrap": True, "valign": "top", "font_size": 9}
LEAD: Style = {**BOX, "text_wrap": True, "indent": 1}
INPUT: Style = {**BOX, "bg_color": "#FFF6CC", "shrink": True}
OPTIONAL_INPUT: Style = {**BOX, "bg_color": "#E3F6FB", "shrink": True}
AUTOMATIC: Style = {"font_color": BLUE, "italic": True, "shrink": True}
OUTPUT: Style = {**BOX, "shrink": True}
OUTPUT_LABEL: Style = {**OUTPUT, "bg_color": PLAIN_TINT}
CENTRED: Style = {"align": "center"}

STALE: Style = {"font_color": "#A0A0A0", "font_strikeout": True}
ALARM: Style = {"bg_color": RED, "font_color": WHITE}
VERDICT_COLOURS: dict[str, Style] = {
    "OK": {"bg_color": "#C8E6C9", "font_color": "#1B5E20"},
    "NG": {"bg_color": "#FFCDD2", "font_color": "#B71C1C"},
    "UNDETERMINED": {"bg_color": "#FFE0B2", "font_color": "#8A4B00"},
}

WHOLE, TENTHS, HUNDREDTHS, SCIENTIFIC, GENERAL = "#,##0", "#,##0.0", "#,##0.00", "0.00E+00;-0.00E+00;0", "General"
# Without a format of their own, TRUE and FALSE under a conditional format crash LibreOffice 7.4 as it prints.
TRUTH = '"TRUE";"TRUE";"FALSE"'
