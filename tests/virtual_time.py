"""An event loop whose clock jumps to the next timer, so that an hour passes in no time."""

import asyncio
import functools
import selectors


class JumpingSelector(selectors.SelectSelector):
    now = 0.0

    def select(self, timeout=None):
        assert timeout is not None, "every task waits, and no timer is set"
        self.now += timeout
        return []


class VirtualLoop(asyncio.SelectorEventLoop):
    """Jobs for other threads run on this one, after `job_seconds()`."""

    def __init__(self):
        self._jumping = JumpingSelector()
        super().__init__(self._jumping)
        self.job_seconds = lambda: 0.001

    def time(self):
        return self._jumping.now

    def run_in_executor(self, executor, job, *args):
        future = self.create_future()

        def work():
            if not future.cancelled():
                try:
                    future.set_result(job(*args))
                except Exception as error:
                    future.set_exception(error)

        self.call_later(self.job_seconds(), work)
        return future


def in_virtual_time(test):
    @functools.wraps(test)
    def run(*args, **kwargs):
        async def bounded():
            async with asyncio.timeout(200_000):
                return await test(*args, **kwargs)

        with asyncio.Runner(loop_factory=VirtualLoop) as runner:
            return runner.run(bounded())

    return run
