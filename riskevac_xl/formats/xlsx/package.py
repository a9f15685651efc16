"""The zip of a workbook: its parts, and the relationships between them."""

import io
import itertools
import posixpath
import zipfile
import zlib
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import failure
from riskevac_xl.core.text import Text

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 400 * 2**20
MOST_PARTS = 20_000
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"
Element = Any

_COMPRESSION_LEVEL = 3
_OLE_SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
_ENCRYPTED = Text(
    "パスワードで暗号化されています。Excel で開き、パスワードを外して保存してください。",
    "The file is encrypted. Open it in Excel, remove the password and save it.",
)
OTHER_FORMAT = Text(
    "この形式 (.xls、.xlsb など) は読めません。Excel で開き、.xlsx か .xlsm で保存し直してください。",
    "This format (.xls, .xlsb and the like) cannot be read. Open it in Excel and save it as .xlsx or .xlsm.",
)


STRICT = Text(
    "Strict Open XML 形式は読めません。Excel の「名前を付けて保存」で「Excel ブック (*.xlsx)」を選んでください。",
    'Strict Open XML cannot be read. In Excel, use Save As and choose "Excel Workbook (*.xlsx)".',
)


def corrupt(detail: object) -> WorkbookError:
    return WorkbookError(
        Text(
            f"ファイルが壊れているか、Excel ブックではありません ({detail})。"
            "Excel の「開いて修復する」を試すか、バックアップに戻してください。",
            f"The file is corrupt, or is not an Excel workbook ({detail}). "
            "Try Excel's Open and Repair, or restore a backup.",
        )
    )


def _refuse_beyond(size: int, limit: int, what: Text) -> None:
    if size > limit:
        found, most = f"{size / 2**20:,.0f} MB", f"{limit / 2**20:,.0f} MB"
        raise WorkbookError(
            Text(
                f"{what.ja}が {found} で、上限 {most} を超えています。不要なシートや画像を別のブックに移してください。",
                f"{what.en} is {found}, over the limit of {most}. Move sheets or pictures that are not needed.",
            )
        )


def read_file(path: Path) -> bytes:
    try:
        _refuse_beyond(path.stat().st_size, MOST_BYTES, Text("ファイルの大きさ", "The file's size"))
        return path.read_bytes()
    except OSError as error:
        raise WorkbookError(Text("読み込めません: ", "The file cannot be read: ") + failure(error)) from error


def parse_xml(content: bytes) -> Element:
    try:
        root = etree.fromstring(content, _PARSER)
    except etree.XMLSyntaxError as error:
        raise corrupt(error) from error
    if root.getroottree().docinfo.doctype:
        raise corrupt("DOCTYPE")
    return root


def serialise(root: Element) -> bytes:
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True))


def _relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _target(owner: str, link: Element) -> str:
    """The part that one of a part's relationships points to."""
    path = posixpath.join("/", posixpath.dirname(owner), unquote(link.get("Target", "")))
    return posixpath.normpath(path)[1:]


class Package:
    """The parts of a workbook's zip, by name. Those that are not replaced are saved byte for byte."""

    def __init__(self, content: bytes) -> None:
        if content.startswith(_OLE_SIGNATURE):
            raise WorkbookError(_ENCRYPTED if "EncryptedPackage".encode("utf-16-le") in content else OTHER_FORMAT)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
            raise corrupt(error) from error
        entries = self._zip.infolist()
        _refuse_beyond(
            sum(e.file_size for e in entries), MOST_UNPACKED_BYTES, Text("展開後の大きさ", "The unpacked size")
        )
        if len(entries) > MOST_PARTS:
            raise WorkbookError(
                Text(f"部品が {MOST_PARTS:,} 個を超えています。", f"The file has over {MOST_PARTS:,} parts.")
            )
        self.original = content
        self._changed: dict[str, bytes | None] = {}  # None for a part that has been removed

    def parts(self) -> list[str]:
        listed = dict.fromkeys([*self._zip.namelist(), *self._changed])
        return [part for part in listed if self._changed.get(part, b"") is not None]

    def read(self, part: str) -> bytes:
        try:
            return self._changed.get(part) or self._zip.read(part)
        except (KeyError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError) as error:
            raise corrupt(error) from error

    def xml(self, part: str) -> Element:
        return parse_xml(self.read(part))

    def replace(self, part: str, content: bytes) -> None:
        self._changed[part] = content

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind, such as "worksheet", that a part points to, by relationship id."""
        if _relationships_part(part) not in self.parts():
            return {}
        links = self.xml(_relationships_part(part))
        return {link.get("Id"): _target(part, link) for link in links if link.get("Type", "").endswith(f"/{kind}")}

    def add(self, owner: str, part: str, kind: str, content_type: str, content: bytes) -> str:
        """Add a part, and return the id by which its owner points to it. The package itself is the owner ""."""
        if _relationships_part(owner) in self.parts():
            links = self.xml(_relationships_part(owner))
        else:
            links = etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})
        taken = {link.get("Id") for link in links}
        identifier = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        link = {
            "Id": identifier,
            "Type": kind if "://" in kind else f"{RELATIONSHIP}/{kind}",
            "Target": posixpath.relpath(f"/{part}", posixpath.dirname(f"/{owner}")),
        }
        etree.SubElement(links, links.tag.removesuffix("s"), link)
        self._changed |= {part: content, _relationships_part(owner): serialise(links)}
        self.set_content_type(part, content_type)
        return identifier

    def free_part(self, pattern: str) -> str:
        """A name that no part has, with a number in place of {}."""
        taken = {part.casefold() for part in (*self.parts(), *self._changed)}
        return next(name for name in map(pattern.format, itertools.count(1)) if name.casefold() not in taken)

    def remove(self, owner: str, part: str) -> None:
        """Remove a part, its owner's link to it, and the parts that only serve it."""
        own = _relationships_part(part)
        if own in self.parts():
            for link in self.xml(own):
                if link.get("TargetMode") != "External":
                    self.remove(part, _target(part, link))
            self._changed[own] = None
        links = self.xml(_relationships_part(owner))
        links[:] = [link for link in links if _target(owner, link) != part]
        self._changed |= {part: None, _relationships_part(owner): serialise(links)}
        self.set_content_type(part, None)

    def set_content_type(self, part: str, content_type: str | None) -> None:
        """Give a part a type of its own; None takes that away."""
        types = self.xml(CONTENT_TYPES)
        own = [entry for entry in types if entry.get("PartName") == f"/{part}"]
        if [entry.get("ContentType") for entry in own] == [content_type]:
            return
        types[:] = [entry for entry in types if entry not in own]
        if content_type:
            tag = types.tag.replace("}Types", "}Override")
            etree.SubElement(types, tag, PartName=f"/{part}", ContentType=content_type)
        self.replace(CONTENT_TYPES, serialise(types))

    def to_bytes(self) -> bytes:
        if not self._changed:
            return self.original
        stream = io.BytesIO()
        before = {entry.filename: entry for entry in self._zip.infolist()}
        with zipfile.ZipFile(stream, "w") as archive:
            for part in self.parts():
                entry = zipfile.ZipInfo(part, before[part].date_time) if part in before else zipfile.ZipInfo(part)
                method = before[part].compress_type if part in before else zipfile.ZIP_DEFLATED
                archive.writestr(entry, self.read(part), method, _COMPRESSION_LEVEL)
        return stream.getvalue()
