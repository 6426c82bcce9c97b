"""A case as a whole: finding it, copying an example, and checking every file."""

from pathlib import Path

from auctioneer.formats import FORMATS, parse_case, start_rules
from auctioneer.formats.case import Case
from bidder.strategies import load_strategies, load_strategy, read_bidder_file
from bidder.strategies.base import Strategy
from scenarios.errors import InputError, counted, listed, suggest
from scenarios.examples import AUCTION_FILE, example_folders
from scenarios.files import AnyPath, make_folder
from scenarios.settings import read_toml
from wattclock.wording import describe_timing


def examples() -> dict[str, str]:
    """The bundled examples, each with a line about it."""
    return {
        name: (folder / AUCTION_FILE).read_text("utf-8").partition("\n")[0].removeprefix("# ")
        for name, folder in example_folders().items()
    }


def new(folder: AnyPath, *, example: str = "brazil-2004") -> Path:
    """Copies a bundled example into a new or empty `folder`, to be edited."""
    known, target = example_folders(), Path(folder)
    if example not in known:
        raise InputError(f"there is no example {example!r}; {suggest(example, known)}")
    make_folder(target)
    if any(not path.name.startswith(".") for path in target.iterdir()):
        raise InputError(f"{target}: is not empty; name a new folder")
    # Not copytree, which would keep the modes of an installation that is read-only.
    for source in known[example].rglob("*.*"):
        copy = target / source.relative_to(known[example])
        make_folder(copy.parent)
        copy.write_bytes(source.read_bytes())
    return target


def check(case: AnyPath) -> list[str]:
    """Reads every file of a case, and returns what it understood, as lines for a person.

    A desk, which has no `auction.toml`, may give its bidder file instead.
    """
    lines, shortages = understand(path := locate(case))
    if shortages:
        raise InputError("\n".join(f"{path}: {shortage}" for shortage in shortages))
    return lines


def understand(path: Path) -> tuple[list[str], list[str]]:
    """The lines of `check`, and any demand that the seats cannot meet, which stops no auction."""
    data = read_toml(path)
    if "strategy" in data:
        return _describe(load_strategy(path, {})), []
    settings = parse_case(data, path)
    files = bidder_files(path, settings)
    lines = [
        f"{settings.name}: a {settings.format} auction with {size_of(settings)}.",
        describe_timing(settings.rules),
        *FORMATS[settings.format].describe(settings),
    ]
    rules, capacities = start_rules(settings, seed=0), {}
    products, terms = rules.public_products(), rules.public_terms()
    for strategy in load_strategies(files.values()):
        strategy.prepare(settings.format, products)
        lines += _describe(strategy)
        lines += (f"    Warning: {caution}" for caution in strategy.cautions(terms))
        if (capacity := strategy.capacities()) is not None:
            capacities[strategy.seat] = capacity
    if walk_in := [seat.name for seat in settings.seats if seat.walk_in]:
        lines.append(f"For people with the join code, or else robots: {listed(walk_in, 3)}.")
    if remote := [s.name for s in settings.seats if s.name not in files and not s.walk_in]:
        lines.append(f"With no bidder file, and so to join from elsewhere: {listed(remote, 20)}.")
    return lines, FORMATS[settings.format].shortages(settings, capacities)


def _describe(strategy: Strategy) -> list[str]:
    headline, *details = *strategy.describe(), *strategy.origin.safeguards.describe()
    return [f"Seat {strategy.seat}: {headline}", *(f"    {detail}" for detail in details)]


def size_of(case: Case) -> str:
    return f"{counted(len(case.products), 'product')} and {counted(len(case.seats), 'seat')}"


def locate(case: AnyPath) -> Path:
    """The `auction.toml` of a folder or a bundled example, or that file itself."""
    path, known = Path(case), example_folders()
    if path.is_file():
        return path
    if (path / AUCTION_FILE).exists():
        return path / AUCTION_FILE
    if str(case) in known:
        return known[str(case)] / AUCTION_FILE
    if path.is_dir():
        raise InputError(f"{path}: has no {AUCTION_FILE}; `wattclock new DIR` makes a case")
    raise InputError(
        f"{path}: is neither a folder nor a bundled example; {suggest(path.name, known)}"
    )


def files_beside(auction_file: Path) -> list[Path]:
    """The bidder files of a case. Hidden ones are editors' and file managers' litter."""
    for disguised in auction_file.parent.glob("bidders/*.toml.txt"):
        raise InputError(f"{disguised}: would be ignored; remove the .txt that an editor added")
    files = sorted((auction_file.parent / "bidders").glob("*.[tT][oO][mM][lL]"))
    return [file for file in files if not file.name.startswith(".")]


def by_seat(files: list[Path]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for file in files:
        seat = read_bidder_file(file).name
        if not found.setdefault(seat, file).samefile(file):
            raise InputError(f"{file}: name: {found[seat]} bids for {seat!r} too; keep one of them")
    return found


def bidder_files(auction_file: Path, case: Case) -> dict[str, Path]:
    """The case's bidder files, in the order of their seats."""
    found, seats = by_seat(files_beside(auction_file)), {s.name: s for s in case.seats}
    for seat, file in found.items():
        if seat not in seats:
            raise InputError(
                f"{file}: name: {auction_file} has no seat {seat!r}; {suggest(seat, seats)}"
            )
        if seats[seat].walk_in:
            raise InputError(
                f"{file}: name: {seat!r} is a walk-in seat, for a person or else a robot; "
                "give this bidder a seat of its own"
            )
    return {seat: found[seat] for seat in seats if seat in found}


def programs_among(files: dict[str, Path]) -> dict[str, Path]:
    """The bidder files that need no person."""
    return {seat: file for seat, file in files.items() if not read_bidder_file(file).is_a_persons}
