"""The manual as pages for a browser, which work with no network."""

import importlib.resources
import re
import shutil
import tempfile
from pathlib import Path

from markdown_it import MarkdownIt

from riskevac_xl.core.text import Language
from riskevac_xl.core.version import VERSION

_HEAD = """<!doctype html><meta charset="utf-8"><title>riskevac-xl</title><style>
body { font: 16px/1.6 "Segoe UI", "Meiryo UI", sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse } td, th { border: 1px solid #ccc; padding: .2em .6em; text-align: left }
img { max-width: 100% } pre { background: #f4f4f4; padding: .6em; overflow: auto }
</style>
"""


def _anchored(heading: re.Match[str]) -> str:
    """With the anchor that the pages' own links use."""
    anchor = re.sub(r"<.*?>|[^\w\- ]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}</'


def write_manual(language: Language) -> Path:
    """Returns the first page."""
    folder = Path(tempfile.mkdtemp(prefix=f"riskevac-{VERSION}-"))
    markdown = MarkdownIt().enable("table")
    source = Path(str(importlib.resources.files("riskevac_docs")))
    shutil.copytree(source / "images", folder / "images")
    pages = sorted(source.glob("*.md"))
    index = " · ".join(f'<a href="{page.stem}.html">{page.stem}</a>' for page in pages)
    for page in pages:
        body = re.sub(r'(href="[\w.-]+)\.md', r"\1.html", markdown.render(page.read_text("utf-8")))
        body = re.sub(r"<(h\d)>(.*?)</(?=h\d>)", _anchored, body)
        (folder / f"{page.stem}.html").write_text(f"{_HEAD}<nav>{index}</nav>\n{body}", "utf-8")
    return folder / ("getting-started.ja.html" if language == "ja" else "getting-started.html")
