"""From a URL, and the files that go with it, to a way of connecting."""

import contextlib
import logging
import os
import ssl
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from protocol.links import Connect, Link, LoginRefused, Serve, is_lasting, tcp
from protocol.links.address import SECURE_TWINS, USUAL_PORTS, Address, Login
from protocol.links.mqtt import topics
from protocol.messages import Hello
from scenarios.broker_logins import AUCTIONEER, read_logins
from scenarios.errors import InputError
from scenarios.files import AnyPath
from wattclock.machine.tls import client_context

log = logging.getLogger("wattclock.auctioneer")

PASSWORD_VARIABLE = "WATTCLOCK_MQTT_PASSWORD"
LOGIN_HINT = f"give --logins, or USER@ in the URL and the password in {PASSWORD_VARIABLE}"


@dataclass(frozen=True)
class Route:
    address: Address
    tls: ssl.SSLContext | None
    logins: dict[str, Login]

    def for_seat(self, seat: str) -> Address:
        return replace(self.address, login=self.logins.get(seat, self.address.login))


def station_route(
    url: str, ca: AnyPath | None, logins: AnyPath | None, seats: Iterable[str]
) -> Route:
    return _route("--connect", url, tuple(USUAL_PORTS), ca, logins, seats)


def broker_route(url: str | None, ca: AnyPath | None, logins: AnyPath | None) -> Route | None:
    if url is None:
        if ca is not None or logins is not None:
            raise InputError("--ca and --logins are for a broker; name it with --mqtt")
        return None
    return _route("--mqtt", url, topics.SCHEMES, ca, logins, [AUCTIONEER])


def dialler(route: Route) -> Connect:
    reached: set[str] = set()

    async def dial(hello: Hello) -> Link:
        address = route.for_seat(hello.bidder)
        with _explained(address, may_pass=hello.bidder in reached):
            link = await _connect(address, route.tls, hello)
        reached.add(hello.bidder)
        return link

    return dial


async def relay(route: Route, serve: Serve, room: int, expected: Sequence[str]) -> None:
    """Serves the seats that come through the broker, until cancelled."""
    from protocol.links.mqtt.gateway import Gateway
    from protocol.links.mqtt.session import Broker

    address = route.for_seat(AUCTIONEER)
    if address.login is None:
        log.warning(
            "Warning: %s is used with no login. Any client of an open broker can read tokens and "
            "bids; `wattclock broker` writes a configuration with logins.",
            address,
        )
    with _explained(address, may_pass=False):
        await Gateway(Broker(address, route.tls), serve, room, expected).run()


async def _connect(address: Address, tls: ssl.SSLContext | None, hello: Hello) -> Link:
    # Each library is imported only by those who use it.
    if address.scheme in topics.SCHEMES:
        from protocol.links.mqtt import session, station

        return await station.connect(session.Broker(address, tls), hello)
    if address.scheme in ("ws", "wss"):
        from protocol.links import websocket

        return await websocket.connect(address, tls)
    return await tcp.connect(address, tls)


def _route(
    option: str,
    url: str,
    schemes: tuple[str, ...],
    ca: AnyPath | None,
    logins: AnyPath | None,
    seats: Iterable[str],
) -> Route:
    try:
        address = Address.parse(url, schemes)
        if address.scheme in topics.SCHEMES:
            topics.Topics.of(address)
        elif address.login or logins is not None:
            raise ValueError(f"a login is for a broker, and {address} is none")
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    if ca is not None and not address.secure:
        twin = SECURE_TWINS[address.scheme]
        raise InputError(f"--ca is for TLS, but {address} is not encrypted; connect with {twin}://")
    if address.login and logins is not None:
        raise InputError(f"give a login either in {option} or with --logins, not both")
    if address.login and address.login.password is None:
        address = replace(
            address, login=replace(address.login, password=os.environ.get(PASSWORD_VARIABLE))
        )
    known = {} if logins is None else read_logins(Path(logins))
    for seat in seats if logins is not None else ():
        if seat not in known:
            whose = f"seat {seat!r}" if seat else "the auctioneer, whose bidder is left empty"
            raise InputError(f"{logins}: has no row for {whose}")
    tls = client_context(ca) if address.secure else None
    return Route(address, tls, {seat: Login(*login) for seat, login in known.items()})


@contextlib.contextmanager
def _explained(address: Address, may_pass: bool) -> Iterator[None]:
    """A fault that no retry will mend is bad input, unless this very route has worked before."""
    try:
        yield
    except (OSError, LoginRefused) as error:
        if may_pass or not is_lasting(error):
            raise
        if isinstance(error, ssl.SSLCertVerificationError):
            raise InputError(
                f"{address}: its certificate is not trusted ({error.verify_message.rstrip('.')}); "
                "connect by the name on it, and give a private authority with --ca"
            ) from None
        if isinstance(error, LoginRefused):
            raise InputError(f"{address}: {error}; {LOGIN_HINT}") from None
        plain = next(plain for plain, secure in SECURE_TWINS.items() if secure == address.scheme)
        raise InputError(f"{address}: does not speak TLS; connect with {plain}://") from None
