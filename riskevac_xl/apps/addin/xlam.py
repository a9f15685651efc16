"""The .xlam. It is built on the user's PC, because it names that PC's Python and holds its xlwings' VBA."""

import io
import re

import xlsxwriter
from pyopenvba import VBAModuleKind

from riskevac_xl.formats.vba.macros import (
    FUNCTIONS_MODULE,
    OUR_START,
    SUPPORT_MODULES,
    opened,
    our_source,
    with_settings,
    xlwings_modules,
)
from riskevac_xl.formats.vba.wrappers import AUTOMATIC, functions_module, words
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import Package

from .ribbon import ribbon_words, ribbon_xml

RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_ADDIN = "application/vnd.ms-excel.addin.macroEnabled.main+xml"
_CLASS = "RiskEvacEvents"
_USED_OF_XLWINGS = ("XLPy", "KillPy", "XLPyLoadDLL", "XLPyCommand", "ParentFolder")


def _used_of_xlwings() -> str:
    """Its notice, its declarations and what starts Python. The rest writes files, which alarms scanners."""
    source = xlwings_modules()["xlwings"]
    head = source[: source.index("Public Function RunPython")]
    # Private, so that its names do not meet those of xlwings' own add-in.
    private = re.sub(r"\A(Attribute .*\n)*", r"\g<0>Option Private Module\r\n", head, count=1)
    procedures = re.finditer(rf"(?ms)^(Private )?(Sub|Function) ({'|'.join(_USED_OF_XLWINGS)})\(.*?^End \2", source)
    used = "\r\n\r\n".join(match[0] for match in procedures)
    return private + used.replace(OUR_START, f" -E{OUR_START}") + "\r\n"  # -E: nor does PYTHONPATH or PYTHONHOME apply


def _modules() -> dict[str, str]:
    ours = {name: our_source(name) for name in (*SUPPORT_MODULES, "RiskEvacAddin", "RiskEvacSettings", _CLASS)}
    functions = functions_module([name.lower() for name in AUTOMATIC])
    return {"xlwings": _used_of_xlwings(), FUNCTIONS_MODULE: functions, **ours}


def addin_bytes() -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as empty:
        empty.set_properties({"title": "riskevac"})
    with opened(with_settings(stream.getvalue(), words() | ribbon_words())) as (file, saved):
        file.add_vba_project()
        for name, source in _modules().items():
            kind = VBAModuleKind.other if name == _CLASS else VBAModuleKind.standard
            file.vba_project().add_module(name, re.sub(r"\r?\n", "\r\n", source), kind=kind)
        file.save(saved)
        content = saved.read_bytes()
    package = Package(content)
    package.set_content_type(WorkbookFile(content).structure.part, _ADDIN)
    package.add("", RIBBON_PART, _RIBBON_LINK, "application/xml", ribbon_xml())
    return package.to_bytes()
