"""A person at a terminal."""

import os
import subprocess

import pytest

import wattclock
from bidder.formats.clock.guide import ClockGuide
from protocol.messages import Welcome, parse_as
from scenarios.seat_tokens import read_tokens
from tests.cases import AWARDS, CLASS, write_bidder
from tests.processes import Operator


@pytest.fixture
def keyboard():
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    keys, terminal = os.openpty()
    with os.fdopen(keys, "wb", buffering=0) as keyboard, os.fdopen(terminal) as stdin:
        keyboard.stdin = stdin
        yield keyboard


def answer(command, keyboard, question, text):
    """Returns all that was said up to the question."""
    said = ""
    while not said.endswith(question):
        said += (letter := command.stdout.read(1))
        assert letter, said
    keyboard.write(text.encode() + b"\n")
    return " ".join(said.split())


def test_a_person_bids_with_no_bidder_file(start, keyboard, tmp_path, out):
    (tmp_path / "auction.toml").write_text(CLASS.replace("walk_in = true", ""))
    write_bidder(tmp_path, "student-1", 'kind = "human"')
    write_bidder(
        tmp_path, "student-2", 'kind = "straightforward"\nblocks = [{lots = 20, cost = 1}]'
    )
    host = start("run", tmp_path, "--out", out)
    url, token = host.listening_on(), read_tokens(out / "seats.csv")["student-1"]
    operator = Operator(out)
    operator.act("start")
    operator.act("pause")
    person = start(
        "bid", "--seat", "student-1", "--connect", url, "--token", token, stdin=keyboard.stdin
    )

    def reply(question, text):
        return answer(person, keyboard, question, text)

    said = reply("Lots of Power [20]: ", "1.000")
    for part in ("gone for good", "10 lots at 30.00", "Round 1: paused", "Power 90.00", "20 free"):
        assert part in said
    assert "not a whole number" in reply("[20]: ", "21")
    assert "Refused: the bid has 21 lots in all, but your eligibility is 20" in reply(
        "[21]: ", "15"
    )
    said = reply("[y/N]: ", "")
    assert "gives up 5 lots for good. At these prices it would earn $ 725.00 an hour" in said
    reply("[15]: ", "20")
    assert "Your bid stands: 20 lots of Power" in reply("type c: ", "c")
    reply("[20]: ", "18")
    reply("[y/N]: ", "y")
    person.read_until("accepted Power = 18")
    operator.act("resume")
    assert "Power 80.00 down 10.00 open you had 18 lots" in reply("[18]: ", "5")
    reply("[y/N]: ", "y")
    assert "a profit of 250.00 an hour" in person.finish()
    host.finish()


def test_answers_may_come_from_a_pipe_and_its_end_is_no_bid(start, case, out):
    (case / "bidders/south.toml").unlink()
    host = start("run", case, "--out", out)
    joining = ("--seat", "south", "--connect", host.listening_on(), "--seats", out / "seats.csv")

    def bid(answers, status):
        person = start("bid", *joining, stdin=subprocess.PIPE)
        person.stdin.write(answers)
        person.stdin.close()
        return person.finish(status)

    assert "the input has ended" in bid("50\r\n\n", status=1)
    bid("50\n15", status=0)
    host.finish()
    assert wattclock.verify(out).awards == AWARDS


def test_confirm_lets_a_person_accept_or_edit_within_the_desks_limits(start, keyboard, case, out):
    south = (case / "bidders/south.toml").rename(case / "south.toml")
    south.write_text(south.read_text() + "[safeguards]\nmost_lots = 40\n")
    host = start("run", case, "--out", out)
    joining = ("--connect", host.listening_on(), "--seats", out / "seats.csv")
    desk = start("bid", south, "--confirm", *joining, stdin=keyboard.stdin)
    said = answer(desk, keyboard, "[Y/n]: ", "")
    assert "The strategy offers 40 lots of A. This bid gives up 10 lots for good" in said
    desk.read_until("Round 2")
    answer(desk, keyboard, "[Y/n]: ", "n")
    answer(desk, keyboard, "[40]: ", "41")
    assert "limits allow only 40 lots" in answer(desk, keyboard, "[40]: ", "12")
    answer(desk, keyboard, "[y/N]: ", "y")
    desk.finish()
    host.finish()
    assert wattclock.verify(out).awards[1] == {**AWARDS[1], "quantity": 12, "price": 90}
    assert "one seat, not" in start("bid", south, case, "--confirm", *joining).finish(2)


def test_a_desk_with_safeguards_keeps_them_when_its_input_ends(start, case, out):
    south = (case / "bidders/south.toml").rename(case / "south.toml")
    south.write_text(south.read_text() + '[safeguards]\nlowest_price = 90\nfallback = "repeat"\n')
    joining = (
        "--connect",
        start("run", case, "--out", out).listening_on(),
        "--seats",
        out / "seats.csv",
    )
    desk = start("bid", south, "--confirm", *joining, stdin=subprocess.PIPE)
    desk.stdin.write("y\n")
    desk.stdin.close()
    said = desk.finish()
    assert "last offer: A = 50" in said and "last offer: A = 0" in said and "won nothing" in said


async def test_the_prompt_takes_exit_prices():
    auction = {"id": "a", "name": "A", "format": "clock", "currency": "$"}
    fields = {"version": 1, "bidder": "north", "auction": auction | {"products": [{"name": "A"}]}}
    guide = ClockGuide(parse_as(Welcome, {"type": "welcome", "history": [], **fields}))
    call = {"prices": {"A": 90}, "open": ["A"], "restricted": {"A": 0}, "previous": {"A": 60}}
    call |= {"eligibility": 60, "denied": {"A": 5}, "last_prices": {"A": 100}}
    answers, heard = iter(["30", "1.000", "10 at 92", "10 at 92,5; 15 at 97"]), []

    async def ask(label, default, read):
        heard.append(f"{label} [{default}]")
        while True:
            try:
                return read(next(answers))
            except ValueError as problem:
                heard.append(str(problem))

    offer = await guide.interview(call, None, ask)
    assert guide.describe(offer) == "30 lots of A (leaving: 10 at 92.50; 15 at 97.00)"
    assert heard[0] == "Lots of A [55]"
    assert heard[1] == "Exit price for 25 lots of A, from 90.00 to 100.00 [100.00]"
    assert "two decimals" in heard[2] and "need 25" in heard[3]
