"""Runs jobs in this process, or on a dask.distributed cluster."""
from __future__ import annotations

import contextlib
import itertools
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from .._denoiser import keeping_all
from .._settings import Settings
from . import lanes
from .jobs import Frames, Job
from .lanes import AnyJob, Working

# Larger jobs are neither read ahead nor written behind, which would double their memory.
MOST_PIXELS_OVERLAPPED = 1 << 26


def _unheard(pixels: float) -> None:
    pass


class Runner:
    """Works on the jobs in this process, while the next are read."""

    def adapt(self, settings: Settings) -> Settings:
        """The settings as a job shall have them."""
        return settings

    def run(self, jobs: Sequence[AnyJob], working: Working = _unheard) -> Generator[tuple[AnyJob, Any], None, None]:
        """Each job with its result, in any order."""
        at_once, threads = lanes.plan(jobs)
        finished = 0
        if at_once > 1:
            # Memory that is too short for several solvers may still do for one.
            with contextlib.suppress(MemoryError), keeping_all(), contextlib.closing(
                    lanes.run(jobs, at_once, threads, working)) as results:
                for finished, result in enumerate(results, 1):
                    yield result
        small = all(job.pixels <= MOST_PIXELS_OVERLAPPED for job in jobs)
        with keeping_all() if small else contextlib.nullcontext():
            yield from _in_turn(jobs[finished:], working)


def _in_turn(jobs: Sequence[AnyJob], working: Working) -> Iterator[tuple[AnyJob, Any]]:
    """One job at a time, with every processor."""
    with ThreadPoolExecutor(1) as reader:
        ahead: Future[Frames] | None = None
        for index, job in enumerate(jobs):
            frames = job.read() if ahead is None else ahead.result()
            small = index + 1 < len(jobs) and jobs[index + 1].pixels <= MOST_PIXELS_OVERLAPPED
            ahead = reader.submit(jobs[index + 1].read) if small else None
            finished = [(job, job.work(frames, lambda share: working(share * job.pixels)))]
            del frames
            yield finished.pop()


class Cluster(Runner):
    """Workers read the input themselves and send the results here, so one that dies leaves nothing half written."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def adapt(self, settings: Settings) -> Settings:
        # A worker already runs a job on each of its threads.
        return settings.replace(threads=settings.threads or 1)

    def run(self, jobs: Sequence[AnyJob], working: Working = _unheard) -> Generator[tuple[AnyJob, Any], None, None]:
        import distributed

        waiting = iter(jobs)
        running: dict[Any, AnyJob] = {}
        finished = distributed.as_completed(loop=self._client.loop)
        while True:
            # Few enough that results never pile up on the workers; counted anew, as workers come and go.
            room = 2 * max(1, sum(self._client.nthreads().values())) - len(running)
            for job in itertools.islice(waiting, max(0, room)):
                future = self._client.submit(_work, job, pure=False)
                running[future] = job
                finished.add(future)
            if not running:
                return
            future = next(finished)
            try:
                yield running.pop(future), future.result()
            except distributed.KilledWorker:
                raise MemoryError("the same job ended several workers, most likely for lack of memory; "
                                  "lower --memory-limit, or give the workers fewer threads") from None


def _work(job: Job) -> Any:
    return job.work(job.read())


@contextlib.contextmanager
def connect(scheduler: str | None) -> Iterator[Runner]:
    """The cluster at an address or in a scheduler file; this process if there is none."""
    if scheduler is None:
        yield Runner()
        return
    import distributed

    if scheduler.endswith(".json"):
        # Dask would wait for ever for a file that is not there.
        open(scheduler).close()
    place = {"scheduler_file" if scheduler.endswith(".json") else "address": scheduler}
    with distributed.Client(set_as_default=False, **place) as client:
        yield Cluster(client)
