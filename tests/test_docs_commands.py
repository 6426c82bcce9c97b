"""Each page's `wattclock` commands, in order, as a reader would type them.

Servers stay on loopback. To keep the suite quick, a command that plays many auctions is stopped
after its first, and one that names somebody else's auctioneer finds nobody there.
"""

import itertools
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import wattclock
from tests.manual import PAGES, ROOT, commands, write_clock_examples, write_files
from tests.processes import free_port
from tests.scenarios.test_listings import OUTPUT, listing
from wattclock.cli import app
from wattclock.sweeps.bench import Bench
from wattclock.sweeps.engine import Engine

WITH_COMMANDS = [page for page in PAGES if any("wattclock" in w[:2] for w in commands(page))]
QUICKER = {
    "study chile-sealed": ["--trials", "1000"],
    "study day-ahead": ["--seconds", "0.5"],
}
SHORTER = {
    "brazil-2004": ("gain = 3, min = 0.25, max = 1.25", "gain = 30, min = 0.5, max = 8"),
    "spain-spot": ("max_rounds = 1000", "max_rounds = 1"),
}


class FirstAuctionPlayed(Exception):
    pass


def play_the_first(engine, trials):
    _, trial = next(iter(trials))
    assert Bench(engine.dossier).run(trial).reason == ""
    raise FirstAuctionPlayed


def write_listings(folder):
    """Made up, for 2023 to 2027."""
    prices = np.random.default_rng(1).uniform(20, 150, (5, 6, 3, 12))
    for name, text in {
        "cmarg001.out": listing(prices),
        "ghiduh006.out": listing(700 - prices[:, :, :1], OUTPUT),
    }.items():
        (folder / name).write_text(re.sub(r"(?<=ANO: )\d+", lambda y: f"{int(y[0]) - 7}", text))
    lines = [
        " NUMERO DE PATAMARES",
        " XX",
        "  3",
        "ANO   DURACAO MENSAL DOS PATAMARES DE CARGA",
        "",
    ]
    for year in range(2023, 2028):
        lines += [
            f"{key:4}" + f"  {share:.4f}" * 12
            for key, share in ((year, 0.5), ("", 0.25), ("", 0.25))
        ]
    (folder / "patamar.dat").write_text("\n".join(lines) + "\n")


def shorten(case):
    text = (file := case / "auction.toml").read_text("utf-8")
    for long, short in SHORTER.values():
        text = text.replace(long, short)
    file.write_text(text, "utf-8")


def furnish(folder, page):
    """With what the pages say that the reader has."""
    write_clock_examples(folder)
    write_files([ROOT / "docs/desk-guide.md"], folder)
    write_listings(folder)
    write_listings(folder / "desk/bidders")
    for seat in ("north", "south"):
        shutil.copy(folder / f"bidders/{seat}.toml", folder)
    (folder / "prices.csv").write_text("2005,2006,2007\n60,70,80\n")
    (folder / "seats.csv").write_text("bidder,token\nnorth,wc1\nsouth,wc2\n")
    for example in SHORTER:  # a folder stands in for the example of its name
        shorten(wattclock.new(folder / example, example=example))
    if ["wattclock", "new", "mine"] not in commands(page):
        write_clock_examples(folder / "mine")


class Reader:
    def __init__(self, start, mosquitto, capfd):
        self._start, self._mosquitto, self._capfd = start, mosquitto, capfd
        self._server = None
        self._ports = {usual: str(free_port()) for usual in ("7004", "8004")}

    def type(self, words):
        program, *arguments = itertools.dropwhile(lambda word: "=" in word, words)
        if program == "wattclock":
            self._wattclock([part for word in arguments for part in self._localised(word)])
        elif program == "printf":
            Path(arguments[-1]).write_text(arguments[0].replace("\\n", "\n"))
        elif program == "mosquitto":
            broker = self._mosquitto("mine", folder=Path(arguments[-1]).parent).start()
            self._ports["mqtt"] = broker.url
        elif program == "openssl":
            if not shutil.which(program):
                pytest.skip("openssl is not installed")
            subprocess.run(words, check=True, capture_output=True)

    def _localised(self, word):
        if word.endswith("*.toml"):
            return sorted(map(str, Path().glob(word)))
        if word == "HEX":
            return [wattclock.run("mine", "out").digest]
        if word.startswith("mqtt://"):
            return [self._ports["mqtt"]]
        word = re.sub(r"auction\.example|0\.0\.0\.0", "127.0.0.1", word)
        return [re.sub("[78]004", lambda port: self._ports[port[0]], word)]

    def _wattclock(self, arguments):
        if arguments[0] == "serve" or arguments[:2] == ["run", "classroom"]:
            if self._server:
                self._server.kill()
                self._server.wait()
            self._server = self._start(*arguments, "--port", self._ports["7004"])
            self._server.listening_on()
        elif arguments[0] == "bid" and self._server:
            self._start(*arguments).finish()
            assert "Ended after" in self._server.finish()
        elif arguments[0] == "bid":
            assert "gave up" in self._start(*arguments, "--give-up-seconds", 0).finish(1)
        else:
            with pytest.raises((SystemExit, FirstAuctionPlayed)) as ending:
                app([*arguments, *QUICKER.get(" ".join(arguments[:2]), ())])
            assert getattr(ending.value, "code", 0) == 0, (arguments, self._capfd.readouterr().err)
            if arguments[0] == "new":
                shorten(Path(arguments[1]))


@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.stem)
def test_the_commands_work(page, start, request, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WATTCLOCK_TOKEN", "wc1")
    monkeypatch.setattr(Engine, "play", play_the_first)
    furnish(tmp_path, page)
    reader = Reader(start, lambda *a, **k: request.getfixturevalue("mosquitto")(*a, **k), capfd)
    for words in commands(page):
        reader.type(words)
