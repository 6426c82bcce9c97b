import csv
import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import wattclock
from tests.cases import AUCTION, AWARDS, write_bidder, write_case, write_script

REAL_SCENARIOS = Path(__file__).parents[3] / "shared/cases/real-scenarios"


def result_in(out):
    return json.loads((out / "result.json").read_text())


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_run_prints_the_rounds_and_a_summary_and_makes_a_folder(start, case, tmp_path):
    (tmp_path / "bidder.py").write_text("raise SystemExit('the working directory was imported')")
    output = " ".join(start("run", case).finish().split())
    for part in ("Round 4 A 70.00 75/77", "77 75 2 under", "south 15 15 50 30%", "lasted 4 min"):
        assert part in output
    assert "\x1b" not in output
    (out,) = (tmp_path / "runs").iterdir()
    assert result_in(out) == {
        "version": 1,
        "format": "clock",
        "status": "closed",
        "rounds": 4,
        "prices": {"A": 70},
        "awards": AWARDS,
        "voided_rounds": [],
    }
    assert (out / "seats.csv").stat().st_mode & 0o077 == 0
    for row in rows_of(out / "seats.csv"):
        assert row["token"] not in output
        assert row["token"].encode() not in (out / "auction.db").read_bytes()
    assert start("verify", out).finish().split()[-1] == output.split()[-1]  # the digest


def test_brazil_lands_near_the_paper_however_it_is_run(start, tmp_path, out):
    result = wattclock.run("brazil-2004", tmp_path / "local", seed=5)
    assert list(result.prices.values()) == approx([59, 68, 77], rel=0.1)
    assert 0.75 <= sum(award["quantity"] for award in result.awards) / 25_700 <= 0.9

    start("new", "copy", "--from", "brazil-2004").finish()
    server = start("serve", "copy", "--out", out, "--port", 0)
    joining = ("--connect", server.listening_on(), "--seats", out / "seats.csv")
    files = sorted(tmp_path.glob("copy/bidders/*.toml"))
    for command in (start("bid", *files[:5], *joining), start("bid", *files[5:], *joining), server):
        command.finish()
    assert result_in(out)["awards"] == result.awards


@pytest.mark.skipif(not REAL_SCENARIOS.exists(), reason="the public scenario files are not here")
def test_real_scenarios_close_as_an_independent_implementation_does(out):
    result = wattclock.run(REAL_SCENARIOS, out)
    assert (result.rounds, result.prices) == (38, {"year": 81.98, "second-half": 88.04})
    bought = [sum(a["quantity"] for a in result.awards if a["product"] == p) for p in result.prices]
    assert bought == [613, 105]


def test_run_waits_for_a_seat_with_no_bidder_file(start, case, out, tmp_path):
    south = (case / "bidders/south.toml").rename(tmp_path / "south.toml")
    host = start("run", case, "--out", out)
    url = host.read_until("wattclock bid BIDDER").split()[4]
    token = rows_of(out / "seats.csv")[1]["token"]
    wrong = start("bid", south, "--connect", url, "--token", "wc0")
    assert "bad_token" in wrong.finish(2)
    desk = start("bid", south, "--connect", url, env={**os.environ, "WATTCLOCK_TOKEN": token})
    assert "south A 15 70.00" in " ".join(desk.finish().split())
    host.finish()
    assert result_in(out)["awards"] == AWARDS


@pytest.mark.parametrize(
    ("line", "report"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("return {'A': 51}", "the offer was refused (over_eligibility)"),
    ],
)
def test_a_failing_script_is_reported_and_the_auction_goes_on(start, case, out, line, report):
    write_script(case, "south", f"def bid(call):\n    print('thinking')\n    {line}\n")
    output = start("run", case, "--out", out).finish()
    assert f"south: round 1: {case}/bidders/south.py, line 3: {report}" in output
    assert "thinking" in output and "Bidders failed 1 time on the way. First: south" in output
    assert list(rows_of(out / "bids.csv")[1].values()) == ["1", "south", "A", "0", "sent", "false"]


def test_a_script_that_never_returns_misses_its_deadline(start, tmp_path, out):
    case = write_case(tmp_path / "case", AUCTION.replace("round_seconds = 60", "round_seconds = 2"))
    write_script(case, "south", "def bid(call):\n    while True: pass\n")
    assert "Round 1 closed with no bid from south" in start("run", case, "--out", out).finish()
    sources = [row["source"] for row in rows_of(out / "bids.csv")]
    assert sources[:4] == ["sent", "default", "sent", "carried"]


def test_run_stops_with_the_reason_when_a_station_dies(start, case, out):
    write_script(case, "south", "import os\ndef bid(call):\n    os._exit(0)\n")
    output = start("run", case, "--out", out).finish(1)
    assert "the station of south died: its process exited with status 0" in output


def test_a_chosen_seed_varies_random_robots_repeatably(case, tmp_path):
    write_bidder(case, "south", 'kind = "random"\nwithdraw = 0.3')
    runs = [
        wattclock.run(case, tmp_path / str(n), seed=s) for n, s in enumerate((1, np.int64(1), 2))
    ]
    bids = [(run.folder / "bids.csv").read_text() for run in runs]
    assert bids[0] == bids[1] != bids[2]


@pytest.mark.parametrize(
    ("seat", "strategy", "message"),
    [
        ("sout", 'kind = "random"', "has no seat 'sout'; did you mean 'south'?"),
        ("south", 'kind = "wsc"\nspot = "gone.csv"', "gone.csv: there is no such file"),
        ("south", 'kind = "supply-curve"\ncurves.B = []', "'B' is not on sale"),
    ],
)
def test_bad_input_stops_before_anything_is_made(start, case, out, seat, strategy, message):
    write_bidder(case, seat, strategy)
    for arguments in (("run", case, "--out", out), ("check", case)):
        command = start(*arguments, stderr=subprocess.PIPE)
        assert command.finish(2) == ""
        (line,) = command.stderr.read().splitlines()
        assert f"{seat}.toml" in line and message in line
    assert not out.exists()


def test_a_port_in_use_and_an_unknown_case(start, case, out):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        output = start("serve", case, "--out", out, "--port", port).finish(2)
    assert f"port {port} on 127.0.0.1 is already in use" in output
    assert "did you mean 'brazil-2004'" in start("run", "brasil-2004").finish(2)


def test_names_stay_text(start, tmp_path, out):
    case = write_case(tmp_path / "case", AUCTION.replace('"north"', '"=[red]São, :smile:"'))
    north = case / "bidders/north.toml"
    north.write_text(north.read_text().replace("north", "=[red]São, :smile:"), encoding="utf-8")
    assert "=[red]São, :smile:" in start("run", case, "--out", out).finish()
    assert rows_of(out / "awards.csv")[0]["bidder"] == "'=[red]São, :smile:"


def test_examples_new_and_check(start, tmp_path):
    assert start("examples").finish().startswith("brazil-2004   Brazil's auction")
    start("new", "mine").finish()
    assert "is not empty" in start("new", "mine").finish(2)
    output = start("check", "mine").finish()
    assert "Product 2006: 2006-01 to 2013-12, demand 6,879, from 106.00, reserve 90.00" in output
    assert "2005-01 to 2014-12, 200 scenarios" in output


def test_written_tables_give_the_same_curve_as_generated_ones(start, tmp_path):
    case = wattclock.new(tmp_path / "case")
    start("scenarios", case, "--out", case / "bidders").finish()
    file = case / "bidders/cien.toml"
    text = file.read_text().replace('{ system = "../system.toml", series = "spot" }', '"spot.csv"')
    file.write_text(text.replace('{ system = "../system.toml", series = "cien" }', '"cien.csv"'))
    (tmp_path / "in.csv").write_text("2007;price_2005;2006\n0;0;0\n77,5;59;68\n0;500;0\n")
    start("curve", case, "cien", "--prices", "in.csv", "--out", "curve.csv").finish()
    written = [{k: float(v) for k, v in row.items()} for row in rows_of(tmp_path / "curve.csv")]
    assert written == wattclock.curve("brazil-2004", "cien", prices=tmp_path / "in.csv")
    assert [row["price_2007"] for row in written] == [0, 77.5, 0]
    assert (written[0]["lots_2005"], written[2]["lots_2005"]) == (0, 384)


def test_a_curve_without_a_price_list_steps_down_to_the_floor(start, case):
    *lines, drawn = start("curve", case, "south").finish().splitlines()
    assert drawn.endswith("curve-south.png")
    assert lines[0] == "price_A,lots_A,expected_utility"
    assert (lines[6:8], lines[-1]) == (["75.0,50,", "70.0,15,"], "0.0,0,")


def test_a_file_that_hides_one_of_our_packages_is_named(tmp_path):
    (tmp_path / "bidder.py").write_text("import wattclock")
    done = subprocess.run(
        [sys.executable, "bidder.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert f"{tmp_path / 'bidder.py'} hides wattclock's own package 'bidder'" in done.stderr


def test_a_desk_checks_its_own_file_and_wrong_kinds_of_file_are_named(case, out):
    south = case / "bidders/south.toml"
    assert wattclock.check(south) == ["Seat south: straightforward, 50 lots in 2 blocks"]
    with pytest.raises(wattclock.InputError, match="is a bidder file"):
        wattclock.run(south, out)
    with pytest.raises(wattclock.InputError, match="is an auctioneer's file"):
        wattclock.bid(case / "auction.toml", "tcp://127.0.0.1:1", token="t")
    south.rename(f"{south}.txt")
    with pytest.raises(wattclock.InputError, match="that an editor added"):
        wattclock.check(case)


def test_curve_and_scenarios_do_not_overwrite_a_desks_table(case):
    table, text = case / "bidders/spot.csv", "month,wet\n2005-01,20\n2005-02,30\n"
    table.write_text(text)
    write_bidder(case, "south", 'kind = "wsc"\nspot = "spot.csv"')
    with pytest.raises(wattclock.InputError, match="one of the inputs"):
        wattclock.curve(case, "south", out=table)
    with pytest.raises(wattclock.InputError, match="not a table that this command wrote"):
        wattclock.scenarios("brazil-2004", table.parent)
    assert table.read_text() == text


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (lambda out: wattclock.check("book.xlsx"), "a table; read it with `wattclock table`"),
        (lambda out: wattclock.check("desk.py"), 'kind = "script"'),
        (lambda out: wattclock.scenarios("iberia", out), "^iberia: has no system.toml"),
        (lambda out: wattclock.curve("classroom", "x"), "^classroom: .* none to choose from"),
        (
            lambda out: wattclock.forecast(
                "classroom", out, ranges={"products.*.demand": "0.9..1.1"}
            ),
            "round to 1; .* x0.9..x1.1",
        ),
    ],
)
def test_a_newcomers_mistake_gets_its_remedy(job, message, tmp_path, out, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("book.xlsx", "desk.py"):
        (tmp_path / name).write_text("import wattclock")
    with pytest.raises(wattclock.InputError, match=message):
        job(out)


def test_a_class_is_told_its_folder_and_last_of_all_its_console(start, out):
    run = start("run", "classroom", "--out", out)
    assert str(out) in run.read_until("resume it with --out")
    assert "console#token=" in run.stdout.readline()
