"""A Dask cluster as a pool of workers that each take one job at a time.

Dask would start as many tasks on a worker as it has threads, but one solve uses them all. So the pool names the worker
of each job, and hands the job of a lost worker to another.
"""

import logging
import math
import os
import pickle
import queue
import signal
import threading
import time
import uuid
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

import dask
from distributed import Client, Future, LocalCluster
from distributed.deploy import Cluster

import batchwright as bw

from . import _worker
from ._options import Effort, count_or_none, objection

log = logging.getLogger(__package__)

Scheduler: TypeAlias = str | Client | Cluster | None
# Called with `time_limit`, `threads` and `progress`, as `solve` is.
Job = Callable[..., Any]

LOOPBACK = "127.0.0.1"
# So many workers lost under one job suggest that the job kills them, by its memory, say.
MOST_LOSSES = 3
# All in seconds.
TICK = 0.1
TO_CONNECT = 10
TO_FETCH = 5
SHORTEST_JOB = 0.02
TO_CLOSE_LOCAL_WORKERS = 0.5


def share_of_time(whole: float, left: float, jobs: int, waiting: int, workers: int) -> float:
    """Seconds for the next job: the same for all, or less if those still waiting would not fit."""
    return min(whole / math.ceil(jobs / workers), left / math.ceil(waiting / workers))


@dataclass
class _Running:
    job: int
    future: Future
    patience: float = TO_FETCH


class Pool:
    def __init__(self, client: Client, threads: int, deadline: float) -> None:
        self.deadline = deadline  # By `time.monotonic`; infinite without a time limit.
        self.stopped = False
        self.interrupted = False
        self._client = client
        self._threads = threads
        self._name = uuid.uuid4().hex
        self._workers: dict[str, int] = {}  # Each address, with its threads.
        self._counted_at = -math.inf
        self._has_answered = False

    def size(self, go_on: Callable[[], bool] = lambda: True) -> int:
        """How many workers there are. It waits for the first, and gives 0 if the run ends before one comes."""
        self._count_workers()
        while not self._workers and not self.is_over():
            time.sleep(TICK)
            self.stopped |= not go_on()
            self._count_workers()
        return len(self._workers)

    def is_over(self) -> bool:
        return self.stopped or self.deadline - time.monotonic() < SHORTEST_JOB

    def run(
        self,
        jobs: Sequence[Job],
        *,
        share: float = 1,
        time_each: float | None = None,
        go_on: Callable[[], bool] = lambda: True,
        keep_unfinished: bool = True,
    ) -> Generator[tuple[int, Any], None, None]:
        """Yields each job's position with its result or its exception, as they end.

        The jobs divide that `share` of the time left among them; one that finds no time is not run. Once the pool is
        stopped, the jobs under way give their best so far, or without `keep_unfinished` nothing. Closing the iterator
        cancels them.
        """
        whole = share * (self.deadline - time.monotonic())
        longest = math.inf if time_each is None else time_each
        until = time.monotonic() + whole
        waiting = deque(range(len(jobs)))
        running: dict[str, _Running] = {}
        losses: Counter[int] = Counter()
        endings: queue.SimpleQueue[object] = queue.SimpleQueue()
        ended: list[tuple[int, Any]] = []
        hurried = False
        try:
            while True:
                self._count_workers()
                for job in self._take_lost(running):
                    losses[job] += 1
                    if losses[job] < MOST_LOSSES:
                        waiting.appendleft(job)
                    else:
                        cause = f"{MOST_LOSSES} workers were lost while solving this. Give them more memory"
                        ended.append((job, bw.SolverError(cause)))
                if self.stopped or until - time.monotonic() < SHORTEST_JOB:
                    waiting.clear()
                for worker in [worker for worker in self._workers if worker not in running][: len(waiting)]:
                    seconds = share_of_time(
                        whole, until - time.monotonic(), len(jobs), len(waiting), len(self._workers)
                    )
                    job = waiting.popleft()
                    running[worker] = _Running(job, self._start(jobs[job], worker, min(seconds, longest)))
                    running[worker].future.add_done_callback(endings.put)
                # The workers are busy again by now, whatever the caller does with these.
                yield from ended
                self.stopped |= not go_on()
                if not (running or waiting) or (self.stopped and not keep_unfinished and not _any_done(running)):
                    return
                if self.stopped and keep_unfinished and not hurried:
                    self._client.run(_worker.hurry, self._name, workers=list(running), on_error="ignore")
                    hurried = True
                with suppress(queue.Empty):
                    endings.get(timeout=TICK)
                ended = list(_take_ended(running))
        finally:
            for each in running.values():
                each.future.release()

    def results(self, jobs: Sequence[Job], notes: list[str], **how: Any) -> Generator[tuple[int, Any], None, None]:
        """As `run`, for jobs that can stand in for each other. A failure is only noted, unless all fail."""
        failures = []
        with closing(self.run(jobs, **how)) as endings:
            for job, ending in endings:
                if isinstance(ending, bw.InputError):
                    raise ending
                if isinstance(ending, Exception):
                    failures.append(ending)
                    notes.append(f"A worker failed: {ending}")
                else:
                    self._has_answered = True
                    yield job, ending
        if failures and not self._has_answered:
            raise bw.SolverError(f"the workers failed: {failures[0]}") from failures[0]

    def _start(self, job: Job, worker: str, seconds: float) -> Future:
        limit = None if math.isinf(seconds) else max(seconds, SHORTEST_JOB)
        threads = self._threads or self._workers[worker]
        arguments = (pickle.dumps(job), self._name, bw.__version__, limit, threads)
        key = f"batchwright-{uuid.uuid4().hex}"
        return self._client.submit(_worker.perform, *arguments, key=key, workers=[worker])

    def _count_workers(self) -> None:
        if time.monotonic() - self._counted_at < TICK:
            return
        try:
            if self._client.status != "running":
                raise OSError("the connection is closed")
            workers = self._client.nthreads()
        except OSError as error:
            raise bw.SolverError(f"the Dask scheduler was lost: {error}") from error
        if not workers and (self._workers or math.isinf(self._counted_at)):
            log.info("The scheduler has no workers. Waiting for one.")
        self._workers, self._counted_at = workers, time.monotonic()

    def _take_lost(self, running: dict[str, _Running]) -> Iterator[int]:
        for worker in [worker for worker in running if worker not in self._workers]:
            log.info("The worker at %s was lost.", worker)
            lost = running.pop(worker)
            lost.future.release()
            yield lost.job


def _any_done(running: dict[str, _Running]) -> bool:
    return any(each.future.status == "finished" for each in running.values())


def _take_ended(running: dict[str, _Running]) -> Iterator[tuple[int, Any]]:
    for worker, each in list(running.items()):
        if each.future.status not in ("finished", "error", "cancelled"):
            continue
        try:
            result = pickle.loads(each.future.result(timeout=each.patience))
        except Exception as error:
            if isinstance(error, TimeoutError) and each.future.status != "error":
                # The link is slow, or the worker has just gone, which the next count will show.
                each.patience *= 2
                continue
            result = error
        del running[worker]
        yield each.job, result


@contextmanager
def local_cluster(workers: int, threads: int) -> Iterator[LocalCluster]:
    # Dask opens an HTTP port in each process even with no dashboard. With no routes, it serves nothing.
    quiet: dict[str, list[str]] = {f"distributed.{part}.http.routes": [] for part in ("scheduler", "worker")}
    with (
        dask.config.set(quiet),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=threads,
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
            preload=[_worker.__name__],
        ) as cluster,
    ):
        yield cluster


def _connect(scheduler: str | Cluster) -> Client:
    try:
        return Client(scheduler, timeout=TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        fix = "Give the address that `dask scheduler` prints, such as tcp://HOST:8786, or none for local workers."
        raise objection(f"cannot connect to '{scheduler}': {error}", fix, key="scheduler") from error


@contextmanager
def _stopping_on_interrupt(pool: Pool) -> Iterator[None]:
    """The first Ctrl-C stops the pool, and so cannot land in the midst of saving. A second is raised as usual."""
    numbers = []
    if threading.current_thread() is threading.main_thread():
        numbers = [
            each for each in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(each) is signal.default_int_handler
        ]

    def restore() -> None:
        for number in numbers:
            signal.signal(number, signal.default_int_handler)

    def stop(*_: object) -> None:
        pool.stopped = pool.interrupted = True
        restore()

    for number in numbers:
        signal.signal(number, stop)
    try:
        yield
    finally:
        restore()


@contextmanager
def open_pool(
    scheduler: Scheduler, workers: int | None, effort: Effort, most_jobs: int | None = None
) -> Iterator[Pool]:
    """On the scheduler, or else on local processes that share the cores. It closes only what it opened."""
    workers, threads, deadline = count_or_none("workers", workers), effort.threads, effort.deadline
    if scheduler is not None and workers is not None:
        raise objection(
            "this counts local processes, and a scheduler has its own", "Give one of the two.", key="workers"
        )
    with ExitStack() as stack:
        if scheduler is None:
            cores = len(os.sched_getaffinity(0))
            workers = workers or min(max(1, cores // (threads or 1)), most_jobs or cores)
            scheduler = stack.enter_context(local_cluster(workers, threads or max(1, cores // workers)))
            deadline -= TO_CLOSE_LOCAL_WORKERS
        client = scheduler if isinstance(scheduler, Client) else stack.enter_context(closing(_connect(scheduler)))
        pool = Pool(client, threads, deadline)
        stack.enter_context(_stopping_on_interrupt(pool))
        yield pool
