"""Real processes, and real kills."""

import contextlib
import os
import random
import signal
import subprocess

import psutil
import pytest

import wattclock
from auctioneer.results import RESULT_NAMES
from tests.cases import AUCTION, AWARDS, write_bidder, write_case, write_script
from tests.processes import free_port

resource = pytest.importorskip("resource", reason="these tests need POSIX signals and limits")

LONG_AUCTION = AUCTION.replace("amount = 10", "amount = 0.05")  # 502 rounds


def results(out):
    return {name: (out / name).read_bytes() for name in RESULT_NAMES}


def assert_gone(processes):
    _, left = psutil.wait_procs(processes, timeout=5)
    for process in left:
        with contextlib.suppress(psutil.NoSuchProcess):
            assert process.status() == psutil.STATUS_ZOMBIE  # a container may have no reaper


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    return results(wattclock.run(write_case(folder, LONG_AUCTION), folder / "out").folder)


def test_an_accepted_bid_and_the_tokens_survive_kill_9(start, dial, case, out):
    server = start("serve", case, "--out", out, "--port", 0)
    url = server.listening_on()
    north, _ = dial(url, "north"), dial(url, "south")
    assert north.hear()["round"] == 1
    north.say(type="bid", round=1, offer={"quantities": {"A": 42}}, seq=3)
    assert north.hear()["type"] == "accepted"
    server.kill()
    server.wait()
    seats = (out / "seats.csv").read_bytes()
    assert wattclock.verify(out).status == "open"

    assert start("serve", case, "--out", out, "--port", 0).listening_on() == url
    news = dial(url, "north").hear()
    assert (news["round"], news["standing"], news["seq"]) == (1, {"quantities": {"A": 42}}, 3)
    assert (out / "seats.csv").read_bytes() == seats


def test_a_station_sees_a_much_killed_server_through(start, tmp_path, out, undisturbed):
    case = write_case(tmp_path / "case", LONG_AUCTION)
    server = start("serve", case, "--out", out, "--port", 0)
    url = server.listening_on()
    server.kill()
    server.wait()
    station = start(
        "bid", case, "--connect", url, "--seats", out / "seats.csv", stdout=subprocess.DEVNULL
    )
    draw = random.Random(1)
    for kills_left in range(5, -1, -1):
        server = start("serve", case, "--out", out, "--port", url.rpartition(":")[2])
        if kills_left:
            for _ in range(draw.randint(1, 30)):
                server.read_until("Round ")
            server.kill()
            server.wait()
    server.finish()
    assert station.wait(60) == 0
    assert results(out) == undisturbed


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT], ids=str)
def test_a_stopped_run_leaves_no_child_and_resumes(start, tmp_path, out, undisturbed, stop):
    case = write_case(tmp_path / "case", LONG_AUCTION)
    run = start("run", case, "--out", out)
    run.read_until("Round 20 ")
    children = psutil.Process(run.pid).children()
    assert len(children) == 2
    run.send_signal(stop)
    if stop == signal.SIGKILL:
        run.wait()
    else:
        assert f"To resume, run the same command with --out {out}" in run.finish(1)
    assert_gone(children)
    assert "Resuming in round" in start("run", case, "--out", out).finish()
    assert results(out) == undisturbed


def test_a_failed_write_stops_the_auction_and_it_resumes(start, tmp_path, out, undisturbed):
    case = write_case(tmp_path / "case", LONG_AUCTION)

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    output = start("run", case, "--out", out, preexec_fn=small_disk).finish(1)
    assert "auction.db: cannot be written" in output
    assert not (out / "result.json").exists()
    start("run", case, "--out", out).finish()
    assert results(out) == undisturbed


def test_output_that_nobody_reads_does_not_hold_the_auction_up(start, tmp_path, out):
    name = "A" * 100  # 835 rounds of such lines overfill a pipe
    auction = AUCTION.replace("amount = 10", "amount = 0.03").replace("A =", f"{name} =")
    case = write_case(tmp_path / "case", auction.replace('"A"', f'"{name}"'))
    server = start("serve", case, "--out", out, "--port", 0)
    url = server.listening_on()
    assert len(wattclock.bid(case, url, seats=out / "seats.csv", give_up_seconds=0)) == 2
    assert len(server.finish()) > 100_000


def test_a_folder_takes_one_server_and_one_case(start, case, out):
    server = start("serve", case, "--out", out, "--port", 0, "--seed", 1)
    server.listening_on()
    assert "another wattclock is at work" in start("run", case, "--out", out).finish(2)
    server.terminate()
    server.finish(1)
    assert "its seed was another" in start(
        "serve", case, "--out", out, "--port", 0, "--seed", 2
    ).finish(2)
    (case / "auction.toml").write_text(AUCTION.replace("= 50", "= 51"))
    output = start("serve", case, "--out", out, "--port", 0).finish(2)
    assert "seats[2].eligibility was 50, and is now 51" in output
    (case / "auction.toml").write_text(f"# A new comment changes nothing.\n{AUCTION}")
    assert wattclock.run(case, out).awards == AWARDS


def test_a_finished_folder_is_never_overwritten_but_is_completed(start, case, out):
    wattclock.run(case, out)

    def state():
        files = [path for path in out.iterdir() if path.name != ".lock"]
        return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}

    before = state()
    assert "nothing was run again" in start("run", case, "--out", out).finish()
    assert state() == before
    (out / "result.json").unlink()  # as if killed between the close and its files
    wattclock.run(case, out)
    assert (out / "result.json").read_bytes() == before["result.json"][0]
    (out / "auction.db").unlink()
    assert "will not be overwritten" in start("run", case, "--out", out).finish(2)


def test_a_station_that_was_away_learns_its_awards(start, case, out):
    wattclock.run(case, out)
    server = start("serve", case, "--out", out, "--port", 0, "--stay")
    heard = wattclock.bid(case, server.listening_on(), seats=out / "seats.csv")
    assert heard["south"] == {"status": "closed", "prices": {"A": 70}, "awards": AWARDS[1:]}
    server.read_until("Journal digest")
    server.send_signal(signal.SIGINT)
    server.finish(0)


def test_serve_raises_its_open_file_limit_or_says_why_not(start, tmp_path, out):
    seats = "".join(f'[[seats]]\nname = "s{n}"\neligibility = 1\n' for n in range(298))
    case = write_case(tmp_path / "case", AUCTION + seats)

    def serve(soft, hard):
        def limit():
            resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))

        return start("serve", case, "--out", out, "--port", 0, preexec_fn=limit)

    assert "300 seats need 364 open files" in serve(100, 200).finish(2)
    server = serve(100, 400)
    url = server.listening_on()
    bidders = [write_bidder(case, f"s{n}", 'kind = "random"\nwithdraw = 1') for n in range(298)]
    assert len(wattclock.bid([*bidders, case], url, seats=out / "seats.csv")) == 300
    server.finish()


def test_a_station_may_start_before_the_tokens_exist(start, case, out):
    port = free_port()
    station = start(
        "bid", case, "--connect", f"tcp://127.0.0.1:{port}", "--seats", out / "seats.csv"
    )
    station.read_until("Waiting up to 10 s")
    start("serve", case, "--out", out, "--port", port).finish()
    station.finish()


def test_a_script_that_forks_neither_hides_a_death_nor_outlives_the_run(start, case, out):
    source = (
        "import os, time\ndef bid(call):\n    if os.fork(): print('forked')\n    time.sleep(50)"
    )
    write_script(case, "south", source)
    run = start("run", case, "--out", out)
    run.read_until("forked")
    family = psutil.Process(run.pid).children(recursive=True)
    (station,) = (process for process in family if process.children())
    station.kill()
    assert run.wait(20) == 1
    assert_gone(family)
    assert "south died: its process was killed by signal 9" in run.finish(1)


def test_a_resumed_run_leaves_the_bid_of_a_person_who_took_a_seat(start, dial, case, out):
    server = start("serve", case, "--out", out, "--port", 0)
    url = server.listening_on()
    north, _ = dial(url, "north"), dial(url, "south")
    north.hear()
    north.say(type="bid", round=1, offer={"quantities": {"A": 7}})
    assert north.hear()["type"] == "accepted"
    server.kill()
    server.wait()
    wattclock.run(case, out)
    assert "1,north,A,7,sent" in (out / "bids.csv").read_text()


def test_the_operator_starts_and_closes_from_the_terminal(start, dial, case, out):
    keys, terminal = os.openpty()
    with os.fdopen(keys, "wb", buffering=0) as keyboard, os.fdopen(terminal) as stdin:
        server = start("serve", case, "--out", out, "--port", 0, stdin=stdin)
        north = dial(server.listening_on(), "north")
        keyboard.write(b"start\n")
        assert north.hear()["round"] == 1
        keyboard.write(b"close 2\n")
        server.read_until("The only order now is `close 1`")
        keyboard.write(b"close 1\n")
        assert north.hear()["type"] == "closed"
