"""From the URL that a desk was given to a way of connecting."""

import ssl

from protocol.links import Connect, Link, tcp
from protocol.links.address import Address
from scenarios.errors import InputError
from scenarios.files import AnyPath
from wattclock.tls import client_context


def dialler(url: str, ca: AnyPath | None = None) -> Connect:
    try:
        address = Address.parse(url)
    except ValueError as error:
        raise InputError(f"--connect: {error}") from None
    if ca is not None and address.scheme != "tls":
        raise InputError(f"--ca is for TLS, but {address} is not encrypted; connect with tls://")
    tls = client_context(ca) if address.scheme == "tls" else None

    async def dial() -> Link:
        try:
            return await tcp.connect(address, tls)
        except ssl.SSLCertVerificationError as error:
            raise InputError(
                f"{address}: its certificate is not trusted ({error.verify_message.rstrip('.')}); "
                "connect by the name on it, and give a private authority with --ca"
            ) from None
        except ssl.SSLError as error:
            if error.reason == "WRONG_VERSION_NUMBER":
                raise InputError(f"{address}: does not speak TLS; connect with tcp://") from None
            raise ConnectionError(f"TLS failed: {error.reason}") from None

    return dial
