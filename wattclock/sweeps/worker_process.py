"""The program of a sweep's worker. `worker` is the parent's side."""

import gc
from pathlib import Path

from scenarios.errors import InputError
from wattclock.machine.child import Parent
from wattclock.sweeps.bench import Bench
from wattclock.sweeps.dossier import Change, Dossier, Place, Trial
from wattclock.sweeps.run import Run


def main() -> None:
    parent = Parent()
    gc.set_threshold(50_000)
    setup, bench = parent.orders.get(), None
    while True:
        order = parent.orders.get()
        changes = [Change(Place(f, tuple(steps)), value) for (f, steps), value in order["changes"]]
        try:
            bench = bench or Bench(Dossier(Path(setup["case"]), setup["moved"]))
            run = bench.run(Trial(changes, order["seed"], order["in_detail"]))
        except InputError as error:
            run = Run.failure(str(error))
        except Exception as error:
            bench, run = None, Run.failure(f"{type(error).__name__}: {error}")
        parent.send(vars(run))


if __name__ == "__main__":
    main()
