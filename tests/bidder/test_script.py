import sys

import pytest

from bidder.strategies.base import StrategyFailed
from scenarios.errors import InputError
from tests.cases import strategy_for, write_bidder, write_script

PRODUCTS = [{"name": "A", "start": "2005-01", "months": 12}]
CALL = {"prices": {"A": 90.0}, "open": ["A"], "restricted": {}, "previous": {}, "eligibility": 60}


@pytest.fixture(autouse=True)
def own_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_a_script_called_bidder_with_a_neighbour_parameters_and_numpy(tmp_path):
    settings = 'kind = "script"\nfile = "bidder.py"\nfunction = "choose"\nparameters = { less = 2 }'
    path = write_bidder(tmp_path, "north", settings)
    path.with_name("my_neighbour.py").write_text("EXTRA = 1")
    path.with_name("bidder.py").write_text(
        "import numpy, my_neighbour\n"
        "def choose(call, less):\n"
        "    lots = call.free_lots - less - call.round - call.products[0].months\n"
        "    return {'A': numpy.float64(lots + my_neighbour.EXTRA)}\n"
    )
    assert repr(strategy_for(path, PRODUCTS).offer(3, CALL)) == "{'quantities': {'A': 44}}"
    assert sys.path[-1] == str(path.parent)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("return 1 / 0", "ZeroDivisionError"),
        ("raise SystemExit(3)", "SystemExit: 3"),
        ("import json; json.loads('')", "JSONDecodeError"),
        ("return None", "returned None; return lots by product name"),
        ("return {2005: 1}", "returned {2005: 1}"),
        ("return {'A': 1.5}", "1.5 is not a whole number"),
        ("return {'A': float('nan')}", "nan is not a whole number"),
        ("return {'A': 10**30}", "10+ is not a whole number"),
    ],
)
def test_a_failure_names_its_line(tmp_path, line, message):
    source = f"def bid(call):\n    if call.round:\n        {line}\n    return {{}}\n"
    with pytest.raises(StrategyFailed, match=rf"north\.py, line 3: {message}"):
        strategy_for(write_script(tmp_path, "north", source), PRODUCTS).offer(1, CALL)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("\ndef bid(call:\n", r"north\.py, line 2: SyntaxError"),
        ("\n\nimport no_such_module", r"north\.py, line 3: ModuleNotFoundError"),
        ("def bids(call): ...", "did you mean 'bids'"),
        ("def bid(): ...", "must take the call"),
    ],
)
def test_a_broken_script_is_bad_input(tmp_path, source, message):
    with pytest.raises(InputError, match=message):
        strategy_for(write_script(tmp_path, "north", source), PRODUCTS)
