"""Tells the operator how people and desks can join."""

import ipaddress

from rich.text import Text

from auctioneer.folder import SEATS
from scenarios.errors import for_shell, listed
from wattclock.hosting.audience import Opening
from wattclock.terminal.screen import Screen

_HALF_BLOCKS = " ▄▀█"


def invite(screen: Screen, opening: Opening) -> None:
    venue, links, say = opening.venue, opening.links, screen.say
    say(f"Projector: {links.projector}")
    taken = {*opening.local_seats, *opening.auction.proceedings.walk_in}
    if remote := [seat for seat in opening.auction.seats if seat not in taken]:
        tokens = for_shell(opening.folder / SEATS)
        say(f"Waiting for {listed(remote)}. A person opens the seat's link in {tokens}, or runs:")
        connect = f"--connect {venue.address} --seats {tokens}"
        say(f"  wattclock bid --seat {for_shell(remote[0])} {connect}", "cyan")
        say("A desk runs this, or puts its own token in WATTCLOCK_TOKEN in place of --seats:")
        say(f"  wattclock bid BIDDER.toml {connect}", "cyan")
        if opening.broker:
            say(f"Or through the broker, with --connect {opening.broker.address}")
    if opening.auction.proceedings.walk_in:
        _show_qr_code(screen, links.join)
        say(f"To take a seat, scan the QR code, or open {links.base}")
        say(f"Join code: {links.keys.join_code}", "bold")
        if _only_here(opening):
            screen.warn("Only this machine can join. To let phones in, add --host 0.0.0.0")
    if venue.other_hosts:
        say(
            f"This machine is also {listed(venue.other_hosts)}. If people cannot reach "
            f"{venue.address.host}, give one of those as --host.",
            "dim",
        )
    if venue.port.tls:
        say("Use the name on the certificate: --public-url puts it in the links.", "dim")
    say(f"If this is stopped, resume it with --out {for_shell(opening.folder)}", "dim")
    if opening.auction.proceedings.walk_in:  # the QR code has pushed it off a small screen
        say(f"Start from the console (keep it private): {links.console}")


def _only_here(opening: Opening) -> bool:
    port = opening.venue.web_port
    direct = opening.links.base.endswith(f"{port.host}:{port.number}/")
    return direct and ipaddress.ip_address(port.sock.getsockname()[0]).is_loopback


def _show_qr_code(screen: Screen, link: str) -> None:
    import segno

    try:
        _HALF_BLOCKS.encode(screen.console.encoding)
    except UnicodeError:
        return  # the projector shows it too
    rows = [list(row) for row in segno.make_qr(link, error="l").matrix_iter(border=3)]
    rows.append([0] * len(rows[0]))  # their number is odd
    # Black on white, whatever the theme. Without colours, assume light letters on a dark screen.
    ink = 1 if screen.console.color_system and not screen.console.no_color else 0
    for upper, lower in zip(rows[::2], rows[1::2], strict=True):
        cells = (2 * (a == ink) + (b == ink) for a, b in zip(upper, lower, strict=True))
        line = Text("".join(_HALF_BLOCKS[cell] for cell in cells))
        line.stylize("color(16) on color(231)")
        screen.console.print(line, soft_wrap=True)
