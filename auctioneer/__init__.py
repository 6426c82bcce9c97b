"""Running an auction: its rules, rounds, seats and journal."""
