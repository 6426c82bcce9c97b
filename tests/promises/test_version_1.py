"""The surface, cases, journals and messages of the first release, which all later ones keep."""

import json
import shutil
from pathlib import Path

import pytest

import wattclock
from auctioneer.folder import opened
from auctioneer.formats import read_case
from bidder.strategies import load_strategies
from protocol import frames
from scenarios.seat_tokens import read_tokens
from tests.promises import surface
from wattclock.offline import play

V1 = Path(__file__).parent / "v1"
FREE_TO_DIFFER = {"id", "seconds_left", "message"}

each_format = pytest.mark.parametrize(
    "fixture", sorted(path.parent for path in V1.glob("*/case")), ids=lambda folder: folder.name
)


def kept(then, now, where=""):
    """Whether all that was is there still. Maps may have gained keys."""
    if isinstance(then, dict):
        for key in then:
            assert key in now, f"{where}.{key} is gone"
            if key not in FREE_TO_DIFFER:
                kept(then[key], now[key], f"{where}.{key}")
    elif isinstance(then, list):
        assert len(then) == len(now), where
        for number, pair in enumerate(zip(then, now, strict=True)):
            kept(*pair, f"{where}[{number}]")
    else:
        assert now == (pytest.approx(then, abs=1e-4) if type(then) is float else then), where


def result_in(folder):
    return json.loads((folder / "result.json").read_text("utf-8"))


@pytest.mark.parametrize("part", ["api", "commands"])
def test_the_public_surface_has_lost_nothing_and_demands_nothing_new(part):
    then, now = json.loads((V1 / f"{part}.json").read_text("utf-8")), getattr(surface, part)()
    kept(then, now)
    added = [(name, key) for name in then for key in now[name].keys() - then[name].keys()]
    assert [(name, key) for name, key in added if now[name][key].endswith("required")] == []


def test_a_frame_is_its_length_and_a_msgpack_map():
    assert frames.encode({"type": "ping"}) == b"\0\0\0\x0b\x81\xa4type\xa4ping"


@each_format
def test_a_stored_auction_verifies_resumes_and_is_reported(fixture, out):
    shutil.copytree(fixture / "stored", out)
    result = result_in(out)
    assert wattclock.verify(out).awards == result["awards"] != []
    with opened(out, read_case(fixture / "case/auction.toml"), seed=1) as (auction, _):
        assert auction.round == result["rounds"]
    assert result["awards"][0]["bidder"] in wattclock.report(out).read_text("utf-8")


@each_format
def test_a_stored_case_gives_the_same_awards(fixture):
    case = read_case(fixture / "case/auction.toml")
    strategies = list(load_strategies(fixture.glob("case/bidders/*.toml")))
    kept(result_in(fixture / "stored")["awards"], play(case, strategies, 1).outcome["awards"])


@each_format
def test_a_bidder_of_that_release_hears_the_same(fixture, start, dial, out):
    url = start("serve", fixture / "case", "--out", out, "--port", 0, "--seed", 1).listening_on()
    tokens = read_tokens(out / "seats.csv")
    peers = {seat: dial(url) for seat in tokens}
    for line in map(json.loads, (fixture / "wire.jsonl").read_text("utf-8").splitlines()):
        seat = line["seat"]
        if said := line.get("says"):
            peers[seat].say(**said | ({"token": tokens[seat]} if "token" in said else {}))
        else:
            while (heard := peers[seat].hear())["type"] == "ping":
                peers[seat].say(type="pong")
            kept(line["hears"], heard, seat)
    assert heard["type"] == "closed"
