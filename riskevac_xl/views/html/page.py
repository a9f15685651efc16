"""A document as HTML."""

import base64
import hashlib
import importlib.resources
from typing import Any

import jinja2

from riskevac_xl.core.inputs.form import in_language
from riskevac_xl.core.text import Language, Text

from .document import Document


def _resource(name: str) -> str:
    return importlib.resources.files(__package__).joinpath(name).read_text("utf-8")


def html(document: Document, language: Language, seal: str) -> bytes:
    """The file of a report. Its policy lets it load nothing, and run no script but ours."""

    def said(value: Any) -> Any:
        return in_language(value, language)

    templates = jinja2.Environment(autoescape=True, finalize=said, undefined=jinja2.StrictUndefined, trim_blocks=True)
    script = _resource("slider.js")
    page = templates.from_string(_resource("report.html")).render(
        document=document,
        language=language,
        T=Text,
        style=_resource("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        seal=seal,
    )
    return page.encode("utf-8", "replace")
