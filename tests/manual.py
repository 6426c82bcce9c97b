"""The docs, as tests read them."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    """Each block's title, which may be empty, and its text."""
    pattern = rf'(?ms)^```{language}(?: title="([^"]+)")?\n(.*?)^```'
    return re.findall(pattern, page.read_text("utf-8"))


def write_files(pages, folder):
    """The blocks whose title names a file."""
    for page in pages:
        for name, text in blocks(page, r"\w+"):
            if name:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_text(text, "utf-8")


def write_clock_examples(folder):
    """These pages' files make one case."""
    names = ("clock", "bidders", "wsc", "tables", "desk", "commands")
    write_files([ROOT / f"docs/{name}.md" for name in names], folder)


def commands(page):
    """The page's shell commands, each as its words."""
    lines = "".join(text for _, text in blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]
