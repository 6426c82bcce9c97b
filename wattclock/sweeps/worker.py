"""Child processes that play trials. A user's script may hang or crash one, and harm no other."""

import contextlib
import json
import subprocess
import threading
from collections.abc import Mapping
from pathlib import Path

from wattclock.machine import child
from wattclock.sweeps.dossier import Trial
from wattclock.sweeps.run import Run

TRIES = 3


class Worker:
    def __init__(self, auction_file: Path, moved: Mapping[str, str]) -> None:
        self._process = subprocess.Popen(
            child.command("wattclock.sweeps.worker_process"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child.environment(),
            start_new_session=True,  # Ctrl-C is for the parent
        )
        self._order({"case": str(auction_file), "moved": moved})

    def play(self, trial: Trial, seconds: float) -> Run | None:
        """None if the process has ended, or has been ended for taking too long."""
        assert self._process.stdout
        self.overdue = False
        alarm = threading.Timer(seconds, self._give_up)
        alarm.daemon = True
        alarm.start()
        self._order(vars(trial))
        answer = self._process.stdout.readline()
        alarm.cancel()
        return Run(**json.loads(answer)) if answer.endswith(b"\n") else None

    def kill(self) -> None:
        if self._process.returncode is None:
            child.kill(self._process)

    def close(self) -> int:
        self.kill()
        self._process.communicate()
        return self._process.returncode

    def _give_up(self) -> None:
        self.overdue = True
        self.kill()

    def _order(self, fields: Mapping[str, object]) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # its silence will tell
            self._process.stdin.write(json.dumps(fields).encode() + b"\n")
            self._process.stdin.flush()


class Crew:
    """As many workers as there are threads that call `play` at once."""

    def __init__(self, auction_file: Path, moved: Mapping[str, str], run_seconds: float) -> None:
        self._case, self._seconds = (auction_file, moved), run_seconds
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()
        self._dismissed = False

    def play(self, trial: Trial) -> Run:
        for _ in range(TRIES):
            with self._lock:
                if self._dismissed:
                    return Run.failure("the sweep was stopped")
                self._busy.add(worker := self._idle.pop() if self._idle else Worker(*self._case))
            run = worker.play(trial, self._seconds)
            with self._lock:
                self._busy.remove(worker)
                if run and not self._dismissed:
                    self._idle.append(worker)
                    return run
            status = worker.close()
            if worker.overdue:
                return Run.failure(f"it took over {self._seconds:g} s; --run-seconds allows more")
        return Run.failure(f"its process {child.ending(status)}, on each of {TRIES} tries")

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()
