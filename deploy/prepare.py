"""Fills docker-compose.yml's volumes, so that each container gets its own secrets and no others.

It may be run again: tokens, logins and the journal are kept.
"""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from auctioneer import folder as output
from auctioneer.formats import read_case
from auctioneer.formats.case import Case
from scenarios.broker_logins import AUCTIONEER, read_logins, write_logins
from scenarios.errors import InputError, RunError, listed
from scenarios.examples import AUCTION_FILE, example_folders
from scenarios.files import make_folder
from scenarios.paths import resolve
from scenarios.seat_tokens import read_tokens, write_tokens
from scenarios.settings import read_toml
from wattclock.cases import bidder_files, locate, programs_among
from wattclock.hosting.mosquitto import LOGINS, broker


def prepare(case: str, out: Path, root: Path) -> None:
    path = locate(case if case in example_folders() else root / "project" / case)
    settings = read_case(path)
    files = bidder_files(path, settings)
    make_folder(out)
    if (out / AUCTION_FILE).exists() and read_case(out / AUCTION_FILE) != settings:
        raise InputError(
            f"{path}: has changed since this RUN began; restore it, or set another RUN"
        )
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
            own = set[Path]().union(*(_with_what_it_names(files[seat]) for seat in seats))
            others = {path.resolve()}.union(*map(_with_what_it_names, files.values())) - own
            _copy(path.parent, station / "case", leaving_out=others)
            write_logins(station / LOGINS, {seat: logins[seat] for seat in seats})
            write_tokens(station / output.SEATS, {s: tokens[s] for s in seats}, lambda *_: "")


def _tokens(out: Path, case: Case) -> dict[str, str]:
    if not (out / output.SEATS).exists():
        with output.locked(out), output.opened(out, case, seed=None) as (auction, _):
            write_tokens(out / output.SEATS, output.saved_tokens(out, auction), lambda *_: "")
    return read_tokens(out / output.SEATS)


def _with_what_it_names(bidder_file: Path) -> set[Path]:
    """A seat's tables and scripts are as private as its bidder file."""

    def texts(value: object) -> Iterator[str]:
        if isinstance(value, dict | list):
            for part in value.values() if isinstance(value, dict) else value:
                yield from texts(part)
        elif isinstance(value, str) and value.isprintable():
            yield value

    named = (resolve(text, bidder_file.parent) for text in texts(read_toml(bidder_file)))
    return {path.resolve() for path in (bidder_file, *named)}


def _copy(case: Path, target: Path, leaving_out: set[Path]) -> None:
    for folder, inner, names in os.walk(case):
        if output.JOURNAL in names and Path(folder) != case:  # an earlier run, with its secrets
            inner.clear()
            continue
        inner[:] = [name for name in inner if not name.startswith(".")]
        copy = target / Path(folder).relative_to(case)
        make_folder(copy)
        for name in names:
            if Path(folder, name).resolve() not in leaving_out and not name.startswith("."):
                shutil.copyfile(Path(folder, name), copy / name)


if __name__ == "__main__":
    try:
        prepare(os.environ["CASE"], Path(os.environ["OUT"]), Path("/"))
    except (InputError, RunError, OSError) as error:
        print(f"wattclock: {error}", file=sys.stderr)
        sys.exit(2)
