"""A Mosquitto configuration in which each seat has a login, and only its own two topics."""

import base64
import contextlib
import hashlib
import os
import secrets
import sys
from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats import read_case
from protocol import limits
from protocol.links.address import USUAL_PORTS
from protocol.links.mqtt.topics import DEFAULT_PREFIX, Topics, encoded
from scenarios.broker_logins import AUCTIONEER, Logins, read_logins, write_logins
from scenarios.errors import InputError
from scenarios.files import AnyPath, make_folder, replace_file
from wattclock.cases import locate
from wattclock.hosting.venue import LOOPBACK
from wattclock.machine.tls import server_context

CONFIGURATION = "mosquitto.conf"
LOGINS = "logins.csv"
HEADING = "# Written by `wattclock broker`, which writes it anew when it is run again.\n"
HASH_ROUNDS = 101  # Mosquitto's own; the passwords are too random to need more


def broker(
    case: AnyPath,
    out: AnyPath,
    *,
    host: str = LOOPBACK,
    port: int | None = None,
    prefix: str = DEFAULT_PREFIX,
    cert: AnyPath | None = None,
    key: AnyPath | None = None,
) -> Path:
    """Writes `mosquitto.conf`, its `passwords` and `acl`, and `logins.csv`. Returns the first.

    Logins that `out` holds already are kept.
    """
    seats = [seat.name for seat in read_case(locate(case)).seats]
    try:
        topics = Topics(prefix)
    except ValueError as error:
        raise InputError(f"--prefix: {error}") from None
    port = USUAL_PORTS["mqtts" if cert else "mqtt"] if port is None else port
    if not 0 < port <= 65535:
        raise InputError(f"--port: {port} is not a port; choose one from 1 to 65535")
    if len(host.split()) != 1:
        raise InputError(f"--host: {host!r} is not an address; give one of the broker's machine")
    server_context(cert, key)  # to refuse them here, with a better message than Mosquitto's
    folder = Path(out).absolute()
    make_folder(folder)
    _refuse_foreign_files(folder)
    earlier = read_logins(folder / LOGINS) if (folder / LOGINS).exists() else {}
    logins = {seat: earlier.get(seat) or _new_login(seat) for seat in (AUCTIONEER, *seats)}
    for username, _ in logins.values():
        if ":" in username or not username.isprintable():
            raise InputError(f"{folder / LOGINS}: Mosquitto cannot take the username {username!r}")
    replace_file(folder / CONFIGURATION, _settings(folder, host, port, len(seats), cert, key))
    write_logins(folder / LOGINS, logins)
    replace_file(folder / "passwords", _password_lines(logins), private=True)
    replace_file(folder / "acl", _acl(logins, topics), private=True)
    return folder / CONFIGURATION


def _refuse_foreign_files(folder: Path) -> None:
    path = folder / CONFIGURATION
    ours = path.is_file() and HEADING.strip().encode() in path.read_bytes()
    for name in () if ours else (CONFIGURATION, "passwords", "acl"):
        if (folder / name).exists():
            raise InputError(f"{folder / name}: is not wattclock's; choose another --out")


def _new_login(seat: str) -> tuple[str, str]:
    # Both may stand in a URL as they are.
    username = (
        f"seat-{encoded(seat).replace('~', '%7E').replace('%', '~')}" if seat else "auctioneer"
    )
    return username, f"pw{secrets.token_hex(16)}"


def _settings(
    folder: Path, host: str, port: int, seats: int, cert: AnyPath | None, key: AnyPath | None
) -> Iterator[str]:
    yield HEADING
    yield f"listener {port} {host}\n"
    if cert:
        yield f"certfile {Path(cert).absolute()}\nkeyfile {Path(key or cert).absolute()}\n"
    yield "allow_anonymous false\n"
    yield f"password_file {folder / 'passwords'}\nacl_file {folder / 'acl'}\n"
    yield "# Or each answer would take 40 ms longer.\nset_tcp_nodelay true\n"
    yield f"max_packet_size {limits.INBOX_BYTES}\n"
    yield f"# All seats may answer at once.\nmax_queued_messages {1000 + 10 * seats}\n"
    yield "persistence false\n"
    if sys.platform != "win32":
        import pwd

        with contextlib.suppress(KeyError):
            owner = pwd.getpwuid(os.getuid()).pw_name
            yield f"# Started by root, it runs as the private files' owner.\nuser {owner}\n"


def _password_lines(logins: Logins) -> Iterator[str]:
    for username, password in logins.values():
        salt = secrets.token_bytes(12)
        digest = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, HASH_ROUNDS)
        written = (base64.b64encode(part).decode() for part in (salt, digest))
        yield f"{username}:$7${HASH_ROUNDS}${'$'.join(written)}\n"


def _acl(logins: Logins, topics: Topics) -> Iterator[str]:
    for seat, (username, _) in logins.items():
        if seat == AUCTIONEER:
            reads, writes = topics.every_up, topics.every_down
        else:
            reads, writes = topics.down(seat), topics.up(seat)
        yield f"user {username}\ntopic read {reads}\ntopic write {writes}\n\n"
