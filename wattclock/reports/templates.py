"""Writes a self-contained page, in which every value is escaped."""

from dataclasses import dataclass
from pathlib import Path

from auctioneer.formats.exhibits import Exhibit
from auctioneer.web import STATIC, inline_source
from scenarios.files import replace_file

MOST_ROWS = 1000
HERE = Path(__file__).parent


@dataclass(frozen=True)
class Picture:
    description: str
    url: str


@dataclass(frozen=True)
class Section:
    heading: str
    parts: list[str | Picture | Exhibit]


def write_page(path: Path, template: str, *, private: bool = False, **values: object) -> None:
    import jinja2

    style = "".join(file.read_text("utf-8") for file in (STATIC / "base.css", HERE / "report.css"))
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(most_rows=MOST_ROWS, style=style, style_source=inline_source(style))
    replace_file(path, templates.get_template(template).generate(values), private=private)
