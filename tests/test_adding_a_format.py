"""The guide's format, plugged into a copy of the source just as the guide says."""

import json
import os
import re
import shutil

import pytest

from tests.auctioneer.web.browser import browser, link_of, press, says, visit  # noqa: F401
from tests.manual import ROOT, write_files

GUIDE = ROOT / "docs/adding-a-format.md"
CASE = """
version = 1
name = "A posted price"
format = "posted"
rules = { price = 50 }
products = [{ name = "A" }]
seats = [{ name = "script" }, { name = "person" }]
"""


@pytest.fixture
def plugged(start, tmp_path):
    """Starts commands of the copy."""
    source = tmp_path / "source"
    for package in ("auctioneer", "bidder", "protocol", "scenarios", "wattclock"):
        shutil.copytree(ROOT / package, source / package)
    write_files([GUIDE], source)
    for file, line in re.findall(r"(?m)^\| `(\S+__init__.py)` \| `(.*)` \|$", GUIDE.read_text()):
        registry = source / file
        registry.write_text(registry.read_text().replace('"clock":', f'{line} "clock":'))
    (tmp_path / "case/bidders").mkdir(parents=True)
    (tmp_path / "case/auction.toml").write_text(CASE)
    (tmp_path / "case/bidders/half.py").write_text("def bid(price): return int(price) // 2")
    (tmp_path / "case/bidders/script.toml").write_text(
        'version = 1\nname = "script"\nstrategy = { kind = "script", file = "half.py" }'
    )
    environment = {**os.environ, "PYTHONPATH": str(source)}
    return lambda *arguments, **options: start(*arguments, env=environment, **options)


def sold(out):
    awards = json.loads((out / "result.json").read_text())["awards"]
    return {won["bidder"]: (won["quantity"], won["price"]) for won in awards}


def test_it_resumes_takes_a_typed_bid_and_is_verified_and_swept(plugged, tmp_path, out):
    killed = plugged("run", "case", "--out", out)
    killed.read_until("script joined")
    killed.kill()
    killed.wait()
    run = plugged("run", "case", "--out", out)
    (tmp_path / "typed").write_text("-1\n7\n")
    with (tmp_path / "typed").open() as typed:
        seat = ("--seat", "person", "--seats", out / "seats.csv")
        person = plugged("bid", *seat, "--connect", run.listening_on(), stdin=typed)
    assert "Refused: lots must be a whole number" in person.finish()
    run.finish()
    assert sold(out) == {"person": (7, 50), "script": (25, 50)}
    assert "The buyer posted a price." in (out / "report.html").read_text("utf-8")
    assert "The result files agree." in plugged("verify", out).finish()

    (tmp_path / "case/auction.toml").write_text(CASE.replace(', { name = "person" }', ""))
    plugged("sweep", "case", "--vary", "rules.price=10,30", "--out", "swept").finish()
    rows = (tmp_path / "swept/runs.csv").read_text("utf-8-sig").splitlines()
    assert [row.split(",")[rows[0].split(",").index("lots")] for row in rows[1:]] == ["5", "15"]
    assert "has no study" in plugged("study", "case", "--out", "study").finish(2)


def test_it_has_its_pages(plugged, visit, out):  # noqa: F811
    run = plugged("run", "case", "--out", out)
    projector = visit(run.read_until("Projector:").split()[-1])
    says(projector, "The price is 50.")
    page = visit(link_of("person", out))
    page.get_by_label("Lots").fill("3")
    press(page, "Submit bid")
    says(page, "You sold 3 lots at 50.")
    run.finish()
    assert sold(out) == {"person": (3, 50), "script": (25, 50)}
