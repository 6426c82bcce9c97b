import re
import runpy
from pathlib import Path

import wattclock
from scenarios.seat_tokens import read_tokens

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md")]


def write_examples(folder):
    (folder / "bidders").mkdir()
    for page in PAGES:
        blocks = re.findall(r'(?s)```\w+ title="(.+?)"\n(.*?)```', page.read_text("utf-8"))
        for name, text in blocks:
            (folder / name).write_text(text, "utf-8")


def test_the_desks_example_bids(start, tmp_path, out, monkeypatch, capsys):
    write_examples(tmp_path)
    (tmp_path / "bidders/north.toml").unlink()
    url = start("run", tmp_path, "--out", out).listening_on()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WATTCLOCK_TOKEN", read_tokens(out / "seats.csv")["north"])
    exec((tmp_path / "desk.py").read_text().replace("tcp://127.0.0.1:7004", url), {})
    awards = [
        won for won in wattclock.verify(out / "auction.db").awards if won["bidder"] == "north"
    ]
    assert awards and capsys.readouterr().out == f"{awards}\n"


def test_the_examples_make_a_case_that_runs(tmp_path, monkeypatch, caplog, capsys):
    write_examples(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert wattclock.run(tmp_path).status == "closed"
    assert caplog.text == ""
    runpy.run_path("use.py")
    assert capsys.readouterr().out.startswith("closed 75 {'2005': 59.39")  # as the README shows


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = (page.parent / file if file else page).read_text("utf-8", "replace")
            titles = re.findall(r"(?m)^#+ (.*)", target)
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            assert not anchor or anchor in anchors, f"{page.name}: {file}#{anchor}"
