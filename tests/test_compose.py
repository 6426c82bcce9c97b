"""What can be checked of docker-compose.yml with no Docker engine."""

import subprocess
import sys
from pathlib import Path

from ruamel.yaml import YAML

import wattclock
from deploy.prepare import prepare
from scenarios.broker_logins import read_logins
from scenarios.seat_tokens import read_tokens
from tests.cases import AWARDS, write_case, write_script

COMPOSE = Path(__file__).parent.parent / "docker-compose.yml"


def test_the_file_fits_the_compose_specification_and_publishes_on_loopback_only():
    checker = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*checker, COMPOSE], check=True)
    services = YAML(typ="safe").load(COMPOSE)["services"]
    ports = [port for service in services.values() for port in service.get("ports", [])]
    assert len(ports) == 3 and all(port.startswith("127.0.0.1:") for port in ports)


def test_each_station_gets_only_its_own_secrets_and_they_last(start, tmp_path, out):
    case = write_case(tmp_path / "project/mine")
    write_script(case, "north", "def bid(call): return {'A': 60}")
    wattclock.run(case, case / "earlier")
    prepare("mine", out, tmp_path)
    tokens = read_tokens(out / "seats.csv")
    prepare("mine", out, tmp_path)
    url = start("serve", out, "--out", out, "--port", 0).listening_on()
    desks = []
    for name, seat in (("tcp", "north"), ("mqtt", "south")):
        station = tmp_path / "stations" / name
        files = {path.name for path in station.rglob("*.*")}
        assert files - {f"{seat}.py"} == {f"{seat}.toml", "seats.csv", "logins.csv"}
        assert read_tokens(station / "seats.csv") == {seat: tokens[seat]}
        assert list(read_logins(station / "logins.csv")) == [seat]
        desks.append(
            start(
                "bid", "case/bidders/*.toml", "--seats", "seats.csv", "--connect", url, cwd=station
            )
        )
    for desk in desks:
        desk.finish()
    assert wattclock.verify(out / "auction.db").awards == AWARDS
