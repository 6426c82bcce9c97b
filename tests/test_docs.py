"""The docs' files, code and links. `test_docs_commands` has their commands."""

import re
import runpy
import tomllib

import pytest

import wattclock
from auctioneer.formats import parse_case
from bidder.strategies import build_strategy, validate_bidder
from scenarios.seat_tokens import read_tokens
from tests.manual import PAGES, ROOT, blocks, write_clock_examples
from wattclock.offline import play


def test_the_desks_example_bids(start, tmp_path, out, monkeypatch, capsys):
    write_clock_examples(tmp_path)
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
    write_clock_examples(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert wattclock.run(tmp_path).status == "closed"
    assert caplog.text == ""
    runpy.run_path("use.py")
    assert capsys.readouterr().out.startswith("closed 75 {'2005': 59.39")  # as the README shows


def settings_on(page):
    return [tomllib.loads(text) for _, text in blocks(page, "toml")]


def test_every_whole_settings_file_is_valid():
    for page in PAGES:
        for data in settings_on(page):
            if "format" in data:
                parse_case(data, page)
            elif "version" in data and "strategy" in data:
                validate_bidder(data, page)


@pytest.mark.parametrize("name", ["sealed", "day-ahead"])
def test_a_formats_page_has_a_case_that_its_bidders_and_its_function_play(name, tmp_path):
    page = ROOT / f"docs/{name}.md"
    case = parse_case(next(data for data in settings_on(page) if "format" in data), page)
    files = {d["name"]: d for d in settings_on(page) if "version" in d and "strategy" in d}
    (tmp_path / "own.py").write_text(blocks(page, "python")[0][1])
    seat = case.seats[0].name
    own = {"version": 1, "name": seat, "strategy": {"kind": "script", "file": "own.py"}}
    for bidders in (files, files | {seat: own}):
        strategies = [build_strategy(data, tmp_path / "x.toml", {}) for data in bidders.values()]
        assert play(case, strategies).outcome["awards"]


def test_the_readme_is_short_and_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert len(readme.splitlines()) <= 150
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in readme] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = (page.parent / file if file else page).read_text("utf-8", "replace")
            titles = re.findall(r"(?m)^#+ (.*)", target)
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            assert not anchor or anchor in anchors, f"{page.name}: {file}#{anchor}"
