"""This machine's addresses, from its own interfaces. No packet is sent, and no name looked up."""

import contextlib
import ipaddress
import re
import socket
from pathlib import Path

import psutil

# Containers, virtual machines and VPNs: a phone in the room reaches none of them.
_VIRTUAL = re.compile(
    r"^(docker|br-|virbr|lx[cd]|podman|cni|bridge\d|u?tun|tap|wg|zt|ppp)"
    r"|vmnet|vbox|virtualbox|vmware|vethernet \(|tailscale|vpn",
    re.IGNORECASE,
)


def own_addresses() -> list[str]:
    """The IPv4 addresses that others may reach, the likeliest first."""
    status, routed = psutil.net_if_stats(), _default_route_interfaces()
    ranked = []
    for name, entries in psutil.net_if_addrs().items():
        for entry in entries:
            if entry.family == socket.AF_INET and name in status and status[name].isup:
                ip = ipaddress.IPv4Address(entry.address)
                if not ip.is_loopback:
                    rank = ip.is_link_local, bool(_VIRTUAL.search(name)), name not in routed
                    ranked.append((rank, entry.address))
    return [address for _, address in sorted(ranked, key=lambda pair: pair[0])]


def _default_route_interfaces() -> set[str]:
    with contextlib.suppress(OSError):  # only Linux has the file
        routes = map(str.split, Path("/proc/net/route").read_text("utf-8", "replace").splitlines())
        return {route[0] for route in routes if route[1:2] == ["00000000"]}
    return set()
