"""Fills docker-compose.yml's volumes, so that each container gets its own secrets and no others.

It may be run again: tokens, logins and the journal are kept.
"""

import os
import shutil
import sys
from pathlib import Path

from auctioneer import folder as output
from auctioneer.formats import read_case
from auctioneer.formats.case import Case
from scenarios.broker_logins import AUCTIONEER, read_logins, write_logins
from scenarios.errors import InputError, RunError, listed
from scenarios.examples import AUCTION_FILE, example_folders
from scenarios.files import make_folder
from scenarios.seat_tokens import read_tokens, write_tokens
from wattclock.cases import bidder_files, locate, programs_among
from wattclock.mosquitto import LOGINS, broker


def prepare(case: str, out: Path, root: Path) -> None:
    path = locate(case if case in example_folders() else root / "project" / case)
    settings = read_case(path)
    files = bidder_files(path, settings)
    make_folder(out)
    shutil.copyfile(path, out / AUCTION_FILE)
    tokens = _tokens(out, settings)
    broker(path, root / "broker", host="0.0.0.0")
    logins = read_logins(root / "broker" / LOGINS)
    write_logins(out / LOGINS, {AUCTIONEER: logins[AUCTIONEER]})
    robots = list(programs_among(files))
    for name, seats in (("tcp", robots[::2]), ("mqtt", robots[1::2])):
        print(f"The {name} station bids for {listed(seats, most=12) or 'no seat'}.")
        station = root / "stations" / name
        shutil.rmtree(station / "case", ignore_errors=True)
        (station / output.SEATS).unlink(missing_ok=True)
        if seats:
            others = {path, *(file for seat, file in files.items() if seat not in seats)}
            _copy(path.parent, station / "case", leaving_out=others)
            write_logins(station / LOGINS, {seat: logins[seat] for seat in seats})
            write_tokens(station / output.SEATS, {s: tokens[s] for s in seats}, lambda *_: "")


def _tokens(out: Path, case: Case) -> dict[str, str]:
    if not (out / output.SEATS).exists():
        with output.locked(out), output.opened(out, case, seed=None) as (auction, _):
            write_tokens(out / output.SEATS, output.saved_tokens(out, auction), lambda *_: "")
    return read_tokens(out / output.SEATS)


def _copy(case: Path, target: Path, leaving_out: set[Path]) -> None:
    for folder, inner, names in os.walk(case):
        if output.JOURNAL in names and Path(folder) != case:  # an earlier run, with its secrets
            inner.clear()
            continue
        inner[:] = [name for name in inner if not name.startswith(".")]
        copy = target / Path(folder).relative_to(case)
        make_folder(copy)
        for name in names:
            if Path(folder, name) not in leaving_out and not name.startswith("."):
                shutil.copyfile(Path(folder, name), copy / name)


if __name__ == "__main__":
    try:
        prepare(os.environ["CASE"], Path(os.environ["OUT"]), Path("/"))
    except (InputError, RunError, OSError) as error:
        print(f"wattclock: {error}", file=sys.stderr)
        sys.exit(2)
