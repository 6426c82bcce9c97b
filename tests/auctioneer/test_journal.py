import contextlib
import hashlib
import os
import shutil
import sqlite3

import pytest

import wattclock
from auctioneer import folder as output
from auctioneer.entries import Entry
from auctioneer.formats import read_case
from auctioneer.journal import Journal
from auctioneer.record import Record
from auctioneer.results import write_results
from bidder.strategies import load_strategy
from protocol import limits
from tests.cases import AWARDS, play, write_case


@pytest.fixture
def out(tmp_path):
    case_folder, out = write_case(tmp_path / "case"), tmp_path / "out"
    case = read_case(case_folder / "auction.toml")
    strategies = [load_strategy(file, {}) for file in sorted(case_folder.glob("bidders/*"))]
    out.mkdir()
    with output.opened(out, case, seed=None) as (auction, journal):
        play(case, strategies, record=lambda entry: journal.append([entry]))
        write_results(Record(journal, auction.charter), out)
    return out


def sql(out, statement):
    with contextlib.closing(sqlite3.connect(out / "auction.db")) as database, database:
        return database.execute(statement).fetchall()


def forge_digests(out):
    """Chains the entries anew, by the recipe in the docs."""
    digest = ""
    for *fields, _ in sql(out, "SELECT * FROM entries ORDER BY id"):
        digest = hashlib.sha256("\n".join(map(str, [digest, *fields])).encode()).hexdigest()
        sql(out, f"UPDATE entries SET digest = '{digest}' WHERE id = {fields[0]}")
    return digest


def test_result_files(out):
    assert (out / "rounds.csv").read_text().splitlines() == [
        "round,product,price,supply,demand,demand_after,voided",
        "1,A,100.0,110,77,77,false",
        "2,A,90.0,110,77,77,false",
        "3,A,80.0,110,77,77,false",
        "4,A,70.0,75,77,77,false",
    ]
    bids = (out / "bids.csv").read_text().splitlines()
    assert (bids[0], bids[-1]) == (
        "round,bidder,product,quantity,source,voided",
        "4,south,A,15,sent,false",
    )
    assert (out / "contracts.csv").read_text().splitlines()[:3] == [
        "seller,buyer,product,quantity,price",
        "north,City,A,40.0,70.0",
        "north,Town,A,20.0,70.0",
    ]


def test_an_honest_folder_verifies_and_stays_untouched(out):
    before = {path: path.read_bytes() for path in out.iterdir()}
    result = wattclock.verify(out)
    assert {path: path.read_bytes() for path in out.iterdir()} == before
    assert (result.status, result.rounds, result.awards) == ("closed", 4, AWARDS)
    assert result.digest == forge_digests(out)


@pytest.mark.parametrize(
    ("statement", "plainly", "forged"),
    [
        (
            "UPDATE entries SET body = replace(body, '15', '16') WHERE kind = 'bid'",
            "entry 16 .* has been altered",
            "entry 17 .tally, round 4. does not follow",
        ),
        (
            "UPDATE entries SET body = replace(body, '60', '61') WHERE id = 3",
            "entry 3 .* has been altered",
            "against the rules.* eligibility is 60",
        ),
        (
            "UPDATE entries SET body = replace(body, '70.0', '71.0') WHERE kind = 'outcome'",
            "has been altered",
            "outcome.* does not follow",
        ),
        ("UPDATE entries SET body = '[]' WHERE id = 3", "has been altered", "malformed"),
        ("UPDATE entries SET seat = 'west' WHERE id = 3", "has been altered", "malformed"),
        ("UPDATE entries SET body = '{}' WHERE id = 1", "has been altered", "malformed"),
        ("DELETE FROM entries WHERE id = 4", "entry 4 is missing", "entry 4 is missing"),
        ("DELETE FROM entries WHERE kind = 'outcome'", "breaks off", "breaks off"),
        ("DELETE FROM entries WHERE id > 14", "gives no such file", "gives no such file"),
        ("DELETE FROM entries", "deleted", "deleted"),
    ],
)
def test_tampering_is_found_even_with_forged_digests(out, statement, plainly, forged):
    sql(out, statement)
    with pytest.raises(wattclock.RunError, match=plainly):
        wattclock.verify(out)
    forge_digests(out)
    with pytest.raises(wattclock.RunError, match=forged):
        wattclock.verify(out)


def test_a_row_outside_the_chain_cannot_pass(out):
    sql(out, "ALTER TABLE entries RENAME TO honest")
    sql(out, "CREATE TABLE entries AS SELECT * FROM honest")
    sql(out, "INSERT INTO entries SELECT NULL, at, kind, round, seat, body, '' FROM honest")
    with pytest.raises(wattclock.RunError, match="has been rebuilt"):
        wattclock.verify(out)


def test_every_commit_is_synced_and_the_file_stands_alone_despite_a_reader(out, tmp_path):
    case = read_case(tmp_path / "case/auction.toml")
    live, copy = tmp_path / "live", tmp_path / "copy"
    live.mkdir()
    copy.mkdir()
    for _ in ("new", "resumed"):
        with output.opened(live, case, None) as (_, journal):
            assert journal._database.execute("PRAGMA synchronous").fetchone() == (2,)  # FULL
    with (
        output.opened(live, case, None) as (auction, journal),
        contextlib.closing(sqlite3.connect(live / "auction.db")) as browser,
    ):
        browser.execute("SELECT * FROM entries").fetchall()
        auction.record = lambda entry: journal.append([entry])
        auction.start()
        assert journal.consolidate()
        shutil.copy(live / "auction.db", copy)
    assert wattclock.verify(copy).digest == journal.digest


def test_a_published_journal_verifies_alone(out, tmp_path):
    journal, digest = shutil.copy(out / "auction.db", tmp_path), wattclock.verify(out).digest
    assert wattclock.verify(journal, digest=digest.upper()).awards == AWARDS
    with pytest.raises(wattclock.InputError, match="64 letters and digits"):
        wattclock.verify(journal, digest=digest[:8])


def test_only_the_published_digest_exposes_a_consistent_forgery(out):
    published = wattclock.verify(out).digest
    sql(out, "UPDATE entries SET at = '2004-12-07' WHERE id = 3")
    forge_digests(out)
    assert wattclock.verify(out).awards == AWARDS
    with pytest.raises(wattclock.RunError, match="not the one given"):
        wattclock.verify(out, digest=published)


@pytest.mark.parametrize(
    "name", ["result.json", "rounds.csv", "bids.csv", "awards.csv", "contracts.csv"]
)
def test_each_result_file_is_compared(out, name):
    text = (out / name).read_text()
    (out / name).write_bytes(b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode())
    assert wattclock.verify(out).status == "closed"
    for changed in (text.replace("0", "1", 1), text + "more\n", text[: len(text) // 2]):
        (out / name).write_text(changed)
        with pytest.raises(wattclock.RunError, match=f"{name}: line"):
            wattclock.verify(out)
    (out / name).unlink()
    with pytest.raises(wattclock.RunError, match=f"{name}: cannot be read"):
        wattclock.verify(out)


def test_a_newer_or_foreign_or_broken_journal_is_named_as_such(out):
    sql(out, "PRAGMA user_version = 2")
    with pytest.raises(wattclock.InputError, match="version 2, from a newer wattclock"):
        wattclock.verify(out)
    sql(out, "PRAGMA application_id = 7")
    with pytest.raises(wattclock.InputError, match="not a wattclock journal"):
        wattclock.verify(out)
    (out / "auction.db").write_text("not a database" * 100)
    with pytest.raises(wattclock.RunError, match="cannot be read as a journal"):
        wattclock.verify(out)


def test_a_folder_with_odd_letters_in_its_name(out):
    assert wattclock.verify(shutil.copytree(out, out.with_name("é #1 50% done"))).rounds == 4


def test_a_failed_write_leaves_no_half_file(out, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (out / "result.json").unlink()
    before = set(out.iterdir())
    monkeypatch.setattr(os, "fsync", full_disk)
    case = read_case(out.parent / "case/auction.toml")
    failure = pytest.raises(wattclock.RunError, match=r"result\.json: cannot be written: No space")
    with output.opened(out, case, None) as (_, journal), failure:
        write_results(Record.checked(journal), out)
    assert set(out.iterdir()) == before


def test_a_long_history_keeps_its_latest_rounds():
    with contextlib.closing(
        Journal(sqlite3.connect(":memory:", isolation_level=None), "t")
    ) as journal:
        offer = f'{{"offer":{{"note":"{"x" * (limits.HISTORY_BYTES // 4)}"}}}}'
        for number in range(1, 11):
            journal.append([Entry("round", number, "", "{}"), Entry("bid", number, "north", offer)])
        assert [past["round"] for past in journal.history("north", last_round=9)] == [7, 8, 9]


def test_a_long_replay_says_how_far_it_is(out, monkeypatch, caplog):
    caplog.set_level("INFO", "wattclock.replay")
    wattclock.verify(out)
    assert caplog.messages == []
    monkeypatch.setattr("auctioneer.replay.NEWS_SECONDS", 0)
    wattclock.verify(out)
    assert "Replaying the journal: round 3." in caplog.messages
