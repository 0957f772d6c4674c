"""Solves several large planes at once, each on its share of the processors.

Threads that share one plane wait for one another at every step, and all of them wait for one that has to make way for
reading or writing. Threads with a plane each never do. The result is the same, as it is for any number of threads.
"""
from __future__ import annotations

import collections
import dataclasses
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, Callable, TypeVar

from .._description import total_memory
from .jobs import Frames, Job
from .machine import processors

AnyJob = TypeVar("AnyJob", bound=Job)
#: Hears how many pixels' worth of work is done in the jobs whose results are still to come.
Working = Callable[[float], None]

# Smaller planes come several to a job, and the library solves those side by side itself.
_LEAST_PIXELS = (1 << 20) + 1
_MOST_PIXELS_AT_ONCE = 1 << 26
# Four times what a pixel takes in the solver and in the planes that wait, so that most of the memory stays free.
_BYTES_A_PIXEL = 256
_SECONDS_BETWEEN_REPORTS = 0.1


def plan(jobs: Sequence[Job]) -> tuple[int, int]:
    """How many of these jobs to work on at once, and with how many threads each.

    It is one at a time where planes are joined or a memory limit is set, since the limit is that of a single solver.
    """
    settings = list({id(own): own for job in jobs for own in job.settings if own}.values())
    if not settings or any(own.joins_planes or own.memory_limit for own in settings) or any(
            job.stack.height * job.stack.width < _LEAST_PIXELS for job in jobs):
        return 1, 0
    threads = settings[0].threads or processors()
    fitting = min(_MOST_PIXELS_AT_ONCE, total_memory() // _BYTES_A_PIXEL) // max(job.pixels for job in jobs)
    # With fewer than two jobs for each lane, the last one would leave the others idle for too much of the time.
    most = max(1, min(threads, fitting, len(jobs) // 2))
    lanes = max(range(1, most + 1), key=lambda count: (threads // count * count, count))
    return lanes, threads // lanes


def run(jobs: Sequence[AnyJob], lanes: int, threads: int,
        working: Working) -> Generator[tuple[AnyJob, Any], None, None]:
    """Each job with its result, in order. One thread reads ahead. Closing the generator stops the solvers."""
    stopped = threading.Event()
    done = [0.0] * len(jobs)

    def work(index: int, reading: Future[Frames]) -> Any:
        job = jobs[index]

        def progress(share: float) -> None:
            if stopped.is_set():
                raise CancelledError
            done[index] = share * job.pixels

        narrow = dataclasses.replace(job, settings=[own and own.replace(threads=threads) for own in job.settings])
        return narrow.work(reading.result(), progress)

    reader, solvers = ThreadPoolExecutor(1), ThreadPoolExecutor(lanes)
    under_way: collections.deque[Future[Any]] = collections.deque()
    try:
        for index, job in enumerate(jobs):
            for ahead in range(index + len(under_way), min(index + 2 * lanes, len(jobs))):
                under_way.append(solvers.submit(work, ahead, reader.submit(jobs[ahead].read)))
            while not wait([under_way[0]], _SECONDS_BETWEEN_REPORTS).done:
                working(sum(done[index:index + len(under_way)]))
            yield job, under_way.popleft().result()
    finally:
        stopped.set()
        reader.shutdown(wait=False, cancel_futures=True)
        solvers.shutdown(cancel_futures=True)
        reader.shutdown()
