"""Each seat takes a socket, and systems often allow a process only 256 or 1,024 open files."""

import contextlib
import sys

from protocol import limits
from scenarios.errors import InputError, counted

OWN_FILES = 48  # the journal, result files, pipes, and Python's own
LEAST_ROOM = 16


def make_room(seats: int, ports: int = 1) -> int:
    """Raises the limit to fit the seats. Returns how many more connections a port has room for."""
    room = seats + limits.SPARE_CONNECTIONS
    if sys.platform == "win32":
        return room
    import resource

    wanted, needed = seats + ports * room + OWN_FILES, seats + LEAST_ROOM + OWN_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return room
    for target in (wanted if hard == resource.RLIM_INFINITY else min(wanted, hard), needed):
        if soft < target:
            with contextlib.suppress(ValueError, OSError):  # macOS has a lower cap than it says
                resource.setrlimit(resource.RLIMIT_NOFILE, (target, hard))
                soft = target
    if soft < needed:
        raise InputError(
            f"{counted(seats, 'seat')} need {needed:,} open files, but the system's hard limit "
            f"allows only {soft:,}; raise it (`ulimit -Hn`, or LimitNOFILE for a service)"
        )
    return min(room, (soft - seats - OWN_FILES) // ports)
