"""How far the result of `brazil-2004` depends on the seed of its scenarios."""

from benchmarks.brazil import play, variant


def main():
    print("| Seed | Rounds | Prices | Lots bought | Firm energy sold |\n|---|---|---|---|---|")
    for seed in range(1, 12):
        with variant(seed=seed) as case:
            outcome, rounds, _ = play(case)
        prices = " / ".join(f"{price:.2f}" for price in outcome["prices"].values())
        bought = [
            sum(award["quantity"] for award in outcome["awards"] if award["product"] == product)
            for product in outcome["prices"]
        ]
        lots = " / ".join(f"{quantity:,}" for quantity in bought)
        print(f"| {seed} | {rounds} | {prices} | {lots} | {sum(bought) / 25_700:.1%} |")


if __name__ == "__main__":
    main()
