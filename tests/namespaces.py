"""Network namespaces, as hosts that are joined to each other and to nothing else."""

import contextlib
import shutil
import subprocess

import pytest


class Host:
    """It lasts as long as its keeper, which ends with our end of a pipe."""

    def __init__(self):
        command = ["unshare", "--net", "sh", "-c", "ip link set lo up && echo up && cat"]
        self.keeper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.prefix = ["nsenter", f"--net=/proc/{self.keeper.pid}/ns/net"]

    def run(self, *command):
        return subprocess.run(
            [*self.prefix, *command], check=True, text=True, stdout=subprocess.PIPE
        ).stdout

    def ip(self, *commands):
        for command in commands:
            self.run("ip", *command.split())

    def join(self, other, name, address, other_address):
        """By a cable that has this `name` at both ends."""
        self.ip(f"link add {name} type veth peer name {name} netns {other.keeper.pid}")
        for host, own in ((self, address), (other, other_address)):
            host.ip(f"address add {own}/24 dev {name}", f"link set {name} up")


@pytest.fixture
def new_host():
    if not all(map(shutil.which, ("unshare", "nsenter", "ip"))):
        pytest.skip("network namespaces need util-linux and iproute2")
    with contextlib.ExitStack() as stack:

        def new_host():
            host = Host()
            stack.enter_context(host.keeper)
            if not host.keeper.stdout.readline():
                pytest.skip("network namespaces need root")
            return host

        yield new_host
