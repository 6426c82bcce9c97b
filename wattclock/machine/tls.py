"""TLS contexts from the user's files."""

import ssl
from pathlib import Path
from typing import NoReturn

from scenarios.errors import InputError
from scenarios.files import AnyPath
from scenarios.text import MIB, read_text


def server_context(cert: AnyPath | None, key: AnyPath | None) -> ssl.SSLContext | None:
    if cert is None:
        if key is not None:
            raise InputError("--key needs --cert, the certificate that goes with it")
        return None
    for path in filter(None, (cert, key)):
        read_text(Path(path), MIB)  # ssl's own error does not say which file it missed

    def no_password() -> NoReturn:
        raise InputError(f"{key or cert}: the key is encrypted; give one without a passphrase")

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(cert, key, no_password)
    except ssl.SSLError as error:
        files = f"{cert} and {key}" if key else f"{cert} (with no --key)"
        mismatch = error.reason == "KEY_VALUES_MISMATCH"
        reason = "; the key is another certificate's" if mismatch else ""
        raise InputError(f"{files}: not a PEM certificate and its private key{reason}") from None
    return context


def client_context(ca: AnyPath | None) -> ssl.SSLContext:
    """Trusts the system's authorities, or only `ca`."""
    if ca is None:
        return ssl.create_default_context()
    # An empty `cadata` would silently mean the system's authorities.
    pem = read_text(Path(ca), 4 * MIB).encode("ascii", "ignore").decode() or "empty"
    try:
        return ssl.create_default_context(cadata=pem)
    except ssl.SSLError:
        raise InputError(f"{ca}: holds no certificate; --ca needs a PEM file") from None
