import json

import wattclock


def test_a_run_draws_one_spot_price_for_all_its_seats(tmp_path):
    case = wattclock.new(tmp_path / "case", example="chile-sealed")
    for file in case.glob("bidders/*.toml"):  # with next to no noise, a bid is the spot price
        file.write_text(file.read_text().replace("noise = 0.15", "noise = 0.001"))
    spots = []
    for seed in (1, 2):
        out = wattclock.run(case, tmp_path / str(seed), seed=seed).folder
        bids = [bid["price"] for bid in json.loads((out / "result.json").read_text())["bids"]]
        assert len(bids) == 3 and max(bids) - min(bids) < 0.2
        spots.append(bids[0])
    assert abs(spots[0] - spots[1]) > 0.5
    rows = wattclock.sweep(case, tmp_path / "sweep", vary={"rules.payment": ["first"]}, seeds=2)
    assert [row["lowest_bid"] for row in rows] == spots
