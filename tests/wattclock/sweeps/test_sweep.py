import csv
import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

import wattclock
from scenarios import sources
from scenarios.errors import InputError
from tests.cases import AUCTION, write_bidder, write_script
from tests.processes import PATIENCE_SECONDS, free_port
from wattclock.cases import locate
from wattclock.sweeps.bench import Bench
from wattclock.sweeps.designs import Designs
from wattclock.sweeps.dossier import Dossier, Trial

# South of `cases.py`, as a script that can be made to stumble. It notes each auction that it opens.
SOUTH = """
import os, pathlib, time
import south_costs

def bid(call, notes, trouble="none"):
    south_costs.calls += 1
    assert south_costs.calls == call.round
    if call.round == 1:
        with open(notes, "a") as file:
            print(trouble, os.getpid(), os.getppid(), file=file)
        first = pathlib.Path(notes).read_text().count(trouble) == 1
        if trouble == "raise":
            raise ValueError("no data")
        if trouble == "crash" or (trouble == "once" and first):
            os._exit(7)
        if trouble == "hang" or (trouble == "stall" and first):
            time.sleep(600)
    return {"A": 50 if call.prices["A"] >= south_costs.DEAR else 15}
"""
TROUBLE = "bidders.south.parameters.trouble"


@pytest.fixture
def notes(case, tmp_path):
    notes, path = tmp_path / "notes.txt", write_script(case, "south", SOUTH)
    path.with_name("south_costs.py").write_text("DEAR = 75\ncalls = 0\n")
    path.write_text(f"{path.read_text()}parameters = {{ notes = '{notes}' }}\n")
    return notes


def rows_in(out):
    return list(csv.DictReader((out / "runs.csv").read_text("utf-8-sig").splitlines()))


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def stalled(notes):
    """The process that has stalled, and its parent."""
    lines = notes.read_text().splitlines() if notes.exists() else []
    return next(([*map(int, line.split()[1:])] for line in lines if "stall" in line), None)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_row_for_every_combination(start, case, out):
    (case / "auction.toml").write_text(AUCTION.replace('"Small"', '"<b>Small"'))
    vary = ("--vary", "rules.decrement.amount=10,4,-1", "--vary", "products.A.demand=77,70")
    said = start("sweep", case, *vary, "--seeds", 2, "--out", out).finish()
    assert "8 closed, 4 failed" in said
    rows = rows_in(out)
    assert rows[0] == {
        "rules.decrement.amount": "10",
        "products.A.demand": "77",
        "seed": "1",
        "status": "closed",
        "rounds": "4",
        "price_A": "70.0",
        "lots_A": "75",
        "cost": str(75 * 70.0 * 59 * 24),
        "mean_price": "70.0",
        "demand_unmet": "2",
        "overbought": "0",
        "hhi": "6800.0",  # 80% and 20%
        "share_contracted": "0.681818",
        "duration_hours": "0.066667",
        "reason": "",
    }
    # The first price under 75; and, for a demand of 70, the first under 40.
    assert [row["price_A"] for row in rows[::2]] == ["70.0", "30.0", "72.0", "36.0", "", ""]
    assert "amount: must be greater than" in rows[-1]["reason"]
    page = (out / "comparison.html").read_text("utf-8")
    assert "12 auctions of 6 designs" in page and "must be greater" in page and "<b>" not in page


def test_a_row_equals_that_auction_over_tcp(case, out, tmp_path):
    rules = "amount = 3, random = 0.5 }\nexit_prices = true\nreference_factor = 1.1"
    (case / "auction.toml").write_text(AUCTION.replace("amount = 10 }", rules))
    write_bidder(case, "south", 'kind = "random"')
    rows = wattclock.sweep(case, out, seeds=3, workers=1)
    assert len({row["cost"] for row in rows}) == 3
    live = wattclock.run(case, tmp_path / "live", seed=3)
    cost = sum(award["quantity"] * award["price"] for award in live.awards) * 59 * 24
    assert (rows[2]["rounds"], rows[2]["price_A"]) == (live.rounds, live.prices["A"])
    assert rows[2]["cost"] == pytest.approx(cost)


def test_a_script_that_stumbles_spoils_only_its_own_row(case, notes, out):
    troubles = ["raise", "crash", "once", "none", "calm"]
    rows = wattclock.sweep(case, out, vary={TROUBLE: troubles}, workers=1)
    assert [row.get("price_A") for row in rows] == [None, None, 70, 70, 70]
    assert "south.py, line 13: ValueError: no data" in rows[0]["reason"]
    assert "exited with status 7" in rows[1]["reason"]
    with pytest.raises(wattclock.RunError, match="it took over 1 s"):
        wattclock.sweep(case, out, vary={TROUBLE: ["hang"]}, run_seconds=1)


@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_stopped_sweep_resumes(start, case, notes, out, ending):
    sweep = ("sweep", case, "--vary", f"{TROUBLE}=a,b,stall,c", "--workers", 1, "--out", out)
    first = start(*sweep)
    worker, _ = until(lambda: stalled(notes))
    until((out / "runs.csv").exists)
    first.send_signal(getattr(signal, ending))
    if ending == "SIGINT":
        assert "run the same command" in first.finish(1)
    until(lambda: has_ended(worker))
    start(*sweep).finish()
    assert [row["price_A"] for row in rows_in(out)] == ["70.0"] * 4
    assert [line.split()[0] for line in notes.read_text().splitlines()].count("a") == 1


def test_rows_of_other_inputs_are_never_mixed_in(case, out):
    vary = {"products.A.demand": [77]}
    wattclock.sweep(case, out, vary=vary)
    with pytest.raises(InputError, match="differs in the keys"):
        wattclock.sweep(case, out, vary={"rules.demand_cut": [0.1]})
    write_bidder(case, "south", 'kind = "random"')
    with pytest.raises(InputError, match=r"differs in bidders/south\.toml"):
        wattclock.sweep(case, out, vary=vary)
    assert len(rows_in(out)) == 1


def test_a_fault_in_the_case_itself_is_bad_input(case, out):
    write_bidder(case, "south", 'kind = "script"\nfile = "lost.py"')
    with pytest.raises(InputError, match="no such file"):
        wattclock.sweep(case, out, seeds=50)


def test_a_worker_builds_each_set_of_scenarios_once(monkeypatch):
    seeds, generate = [], sources.generate
    monkeypatch.setattr(sources, "generate", lambda s: seeds.append(s.seed) or generate(s))
    bench = Bench(dossier := Dossier(locate("brazil-2004")))
    vary = {
        "rules.decrement": '{kind="fixed",amount=20},{kind="fixed",amount=7}',
        "system.seed": "1,2",
    }
    runs = [bench.run(Trial(d.changes)) for d in Designs(dossier, vary, 1).cheapest_first()]
    assert seeds == [1, 2]
    assert len({run.figures["cost"] for run in runs}) == 4
    last = list(Designs(dossier, vary, 1))[-1]
    assert Bench(dossier).run(Trial(last.changes)) == runs[-1]


def test_a_cluster_gets_the_files_and_survives_a_lost_worker(start, case, notes, out, tmp_path):
    (tmp_path / "north.py").write_text("def bid(call):\n    return {'A': 60}\n")
    (outside := tmp_path / "elsewhere").mkdir()
    script = shutil.move(tmp_path / "north.py", outside)
    write_bidder(case, "north", f"kind = 'script'\nfile = '{script}'")
    url, scratch = f"tcp://127.0.0.1:{free_port()}", tmp_path / "scratch"
    scratch.mkdir()

    def dask(command, *options):
        line = [sys.executable, "-m", f"distributed.cli.dask_{command}", *options]
        quiet = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = {**os.environ, "TMPDIR": str(scratch)}
        return subprocess.Popen(
            [*line, *quiet], cwd=scratch, env=environment, stderr=subprocess.DEVNULL
        )

    cluster = [dask("scheduler", "--host", url)]
    try:
        vary = ("--vary", f"{TROUBLE}=stall,a,b", "--vary", "rules.decrement.amount=10,4")
        sweep = start("sweep", case, *vary, "--scheduler", url, "--out", out)
        sweep.read_until("no workers")
        for folder in (case, outside):  # so that no worker can see them
            folder.rename(folder.with_suffix(".gone"))
        options = (url, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny")
        cluster += [dask("worker", *options) for _ in range(2)]
        _, lost = until(lambda: stalled(notes))
        next(worker for worker in cluster if worker.pid == lost).kill()
        sweep.finish()
        assert [row["price_A"] for row in rows_in(out)] == ["70.0", "72.0"] * 3
        until(lambda: len(list(scratch.glob("wattclock-*"))) == 1)  # the lost worker's
    finally:
        for process in cluster:
            process.kill()
            process.wait()
