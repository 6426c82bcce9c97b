import re
import runpy
from pathlib import Path

import wattclock

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md")]


def test_the_examples_make_a_case_that_runs(tmp_path, monkeypatch, caplog, capsys):
    (tmp_path / "bidders").mkdir()
    for page in PAGES:
        for name, text in re.findall(
            r'(?s)```\w+ title="(.+?)"\n(.*?)```', page.read_text("utf-8")
        ):
            (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.chdir(tmp_path)
    assert wattclock.run(tmp_path).status == "closed"
    assert caplog.text == ""
    runpy.run_path("use.py")
    assert capsys.readouterr().out.startswith("closed 75 {'2005': 59.39")  # as the README shows


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = (page.parent / file if file else page).read_text("utf-8")
            titles = re.findall(r"(?m)^#+ (.*)", target)
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            assert not anchor or anchor in anchors, f"{page.name}: {file}#{anchor}"
