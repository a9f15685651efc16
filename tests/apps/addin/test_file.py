"""The add-in as a file: its ribbon, its VBA, its place, and the links that workbooks keep to it."""

import re
import sys
from pathlib import Path

import pytest
from lxml import etree
from pyvbaanalysis import analyze_workbook

from riskevac_xl.apps.addin.commands import COMMANDS
from riskevac_xl.apps.addin.manual import write_manual
from riskevac_xl.apps.addin.place import check_addin
from riskevac_xl.apps.addin.xlam import RIBBON_PART
from riskevac_xl.apps.cli.main import main
from riskevac_xl.apps.excel.doctor import this_machine
from riskevac_xl.formats.vba.macros import modules_of, read_settings
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.views.registry import KINDS
from tests.support.books import parts

# What [MS-CUSTOMUI2] allows, of what we use: an element's parent, and its attributes
GRAMMAR = {
    "ribbon": ("customUI", set()),
    "tabs": ("ribbon", set()),
    "tab": ("tabs", {"id", "label"}),
    "group": ("tab", {"id", "getLabel"}),
    "button": ("group", {"id", "imageMso", "size", "getLabel", "getSupertip", "onAction"}),
}


@pytest.fixture
def roaming(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(folder := tmp_path / "山田 太郎" / "Roaming"))
    return folder


@pytest.fixture
def addin(roaming):
    assert main(["addin", "install"]) == 0
    return roaming / "Microsoft" / "Excel" / "XLSTART" / "riskevac.xlam"


def test_the_ribbon_is_well_made_and_every_callback_exists(addin):
    inside, source = parts(addin), modules_of(addin.read_bytes())["RiskEvacAddin"]
    assert f'ui/extensibility" Target="{RIBBON_PART}"' in inside["_rels/.rels"].decode()
    assert b"addin.macroEnabled.main+xml" in inside["[Content_Types].xml"]
    elements = list(etree.fromstring(inside[RIBBON_PART]).iterdescendants())
    for element in elements:
        assert (etree.QName(element.getparent()).localname, set(element.keys())) == GRAMMAR[
            etree.QName(element).localname
        ]
        for attribute in {"getLabel", "getSupertip", "onAction"} & set(element.keys()):
            (parameters,) = re.findall(rf"Public Sub {element.get(attribute)}\((.*)\)", source)
            assert parameters.count(",") == (attribute != "onAction")
    ids = [element.get("id") for element in elements if element.get("id")]
    assert len(set(ids)) == len(ids)
    assert {*COMMANDS, *(f"new_{kind}" for kind in KINDS)} <= set(ids)


def test_its_vba_is_sound_and_keeps_xlwings_names_to_itself(addin):
    modules, found = modules_of(addin.read_bytes()), analyze_workbook(addin)
    assert all(source.isascii() and max(map(len, source.splitlines())) < 1023 for source in modules.values())
    assert re.match(r"(Attribute .*\n)+Option Private Module", modules["xlwings"])
    assert [(name, d.message) for name in found for d in found[name] if d.severity.name == "ERROR"] == []
    assert " -E -P -B -c " in modules["xlwings"] and "Redistributions of source code" in modules["xlwings"]
    assert not re.search(r"(?i)ChrW|CreateObject|WScript|\bShell\b|\bOpen .* For\b|\bKill ", "".join(modules.values()))
    assert sys.executable in dict(read_settings(WorkbookFile(addin.read_bytes()))).values()


def test_remove_undoes_install_and_leaves_other_add_ins(addin, roaming):
    (other := addin.with_name("xlwings.xlam")).write_bytes(b"theirs")
    assert main(["addin", "install"]) == 0
    assert [finding.level for finding in check_addin(this_machine())] == ["ok"]
    assert main(["addin", "remove"]) == main(["addin", "remove"]) == 0
    assert [path for path in roaming.rglob("*") if path.is_file()] == [other]
    assert [finding.level for finding in check_addin(this_machine())] == ["note"]


def test_an_add_in_that_excel_holds_is_left_alone(addin, capsys):
    addin.with_name("~$riskevac.xlam").touch()
    assert main(["addin", "install"]) == main(["addin", "remove"]) == 1
    assert "open in Excel" in capsys.readouterr().err
    assert addin.exists()


def test_there_is_none_off_windows(monkeypatch, capsys):
    monkeypatch.delenv("APPDATA", raising=False)
    assert main(["addin", "install"]) == 1
    assert "Windows" in capsys.readouterr().err


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_link_in_the_manual_leads_somewhere(language, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    first = write_manual(language)
    assert ("最初" in first.read_text("utf-8")) == (language == "ja")
    for page in first.parent.glob("*.html"):
        for target, anchor in re.findall(r'(?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"', page.read_text("utf-8")):
            found = Path(first.parent, target or page)
            assert found.exists() and (not anchor or f'id="{anchor}"' in found.read_text("utf-8")), (
                page.name,
                target,
                anchor,
            )
