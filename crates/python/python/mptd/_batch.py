"""Many systems at once."""

from __future__ import annotations

import atexit
import os
import queue
import threading
import weakref
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, Generic, Literal, TypeVar, overload

from . import _native
from ._errors import Error
from ._question import count, token

T = TypeVar("T")

# So many answers for each thread may wait behind a slow one.
_WINDOW = 64


class _Workers(Generic[T]):
    """Threads that answer systems until they are stopped. They never hold up the exit."""

    def __init__(self, answer: Callable[[Any], T], count: int) -> None:
        self._answer, self._token = answer, _native.Token()
        self._jobs: queue.SimpleQueue[tuple[Any, Future[T]] | None] = queue.SimpleQueue()
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(count)]
        self._stopped = False
        _running.add(self)
        for thread in self._threads:
            thread.start()

    def _work(self) -> None:
        token.set(self._token)
        while (job := self._jobs.get()) is not None and not self._stopped:
            system, future = job
            try:
                future.set_result(self._answer(system))
            except BaseException as error:
                future.set_exception(error)

    def submit(self, system: Any) -> Future[T]:
        future: Future[T] = Future()
        self._jobs.put((system, future))
        return future

    def stop(self) -> None:
        self._stopped = True
        self._token.cancel()
        for _ in self._threads:
            self._jobs.put(None)

    def join(self) -> None:
        """A cancelled call returns within a twentieth of a second."""
        for thread in self._threads:
            thread.join(1)


_running: weakref.WeakSet[_Workers[Any]] = weakref.WeakSet()


@atexit.register
def _stop_all() -> None:
    everyone = list(_running)
    for workers in everyone:
        workers.stop()
    for workers in everyone:
        workers.join()


class _Answers(Iterator[T]):
    """The answers of a batch, in order.

    A `for` loop gets a generator of its own, so that its end shows even if the batch is kept. Work
    then stops, and the unfinished systems start again when the next answer is asked for.
    """

    def __init__(self, answer: Callable[[Any], T], systems: Iterable[Any], threads: int) -> None:
        self._answer, self._threads, self._given = answer, threads, 0
        self._workers: _Workers[T] | None = None
        self._waiting: deque[tuple[Any, Future[T] | None]] = deque()
        self._failure: Exception | None = None
        self._source: Iterator[Any] | None = iter(systems)

    def __iter__(self) -> Generator[T, None, None]:
        try:
            while self._advance():
                yield self._take()
        finally:
            self._pause()

    def __next__(self) -> T:
        if not self._advance():
            raise StopIteration
        return self._take()

    def close(self) -> None:
        """Stops the work for good."""
        self._pause()
        self._waiting.clear()
        self._source = self._failure = None

    __del__ = close

    def _pause(self) -> None:
        workers, self._workers = self._workers, None
        if workers is not None:
            self._waiting = deque((s, f if f and f.done() else None) for s, f in self._waiting)
            workers.stop()

    def _take(self) -> T:
        _, future = self._waiting.popleft()
        assert future is not None
        self._given += 1
        if future.exception() is not None:
            self.close()
        return future.result()

    def _advance(self) -> bool:
        """Waits for the next answer. An error of the source comes after the answers before it."""
        try:
            while not (self._waiting and (first := self._waiting[0][1]) and first.done()):
                if not self._waiting and self._source is None:
                    failure = self._failure
                    self.close()
                    if failure is not None:
                        raise failure
                    return False
                self._feed()
        except BaseException:
            self._pause()
            raise
        return True

    def _feed(self) -> None:
        """Reads a system if a thread is about to need one, or else waits for an answer."""
        if (workers := self._workers) is None:
            workers = self._workers = _Workers(self._answer, self._threads)
            self._waiting = deque((s, f or workers.submit(s)) for s, f in self._waiting)
        busy = [future for _, future in self._waiting if future and not future.done()]
        if self._waiting and (not busy or busy[0] is not self._waiting[0][1]):
            return
        # Reading ahead keeps the threads busy, but must not delay the first answer.
        ahead = min(self._given, 3 * self._threads)
        has_room = len(busy) < self._threads + ahead
        if self._source is None or not has_room or len(self._waiting) >= _WINDOW * self._threads:
            wait(busy, return_when=FIRST_COMPLETED)
            return
        try:
            system = next(self._source)
        except StopIteration:
            self._source = None
        except Exception as error:
            self._source, self._failure = None, error
        else:
            self._waiting.append((system, workers.submit(system)))


@overload
def batch(
    function: Callable[..., T],
    systems: Iterable[Any],
    *args: Any,
    return_errors: Literal[False] = False,
    threads: int | None = None,
    **options: Any,
) -> Iterator[T]: ...


@overload
def batch(
    function: Callable[..., T],
    systems: Iterable[Any],
    *args: Any,
    return_errors: Literal[True],
    threads: int | None = None,
    **options: Any,
) -> Iterator[T | Error]: ...


def batch(
    function: Callable[..., T],
    systems: Iterable[Any],
    *args: Any,
    return_errors: bool = False,
    threads: int | None = None,
    **options: Any,
) -> Iterator[T | Error]:
    """Calls a function of this package on each system, on all cores. Yields the answers in order.

    The systems are taken as they are needed, and may be endless. Work stops when the loop over the
    answers ends. Other arguments go to each call, so a `timeout` holds for each. With
    `return_errors`, a system that fails gives its exception.

    >>> import mptd
    >>> [len(s) for s in batch(mptd.solve, (f"x^2 = {c}, y" for c in (-1, 0, 1)), real=True)]
    [0, 1, 2]
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = (cores or 1) if threads is None else count("threads", threads, 1, 1024)

    def answer(system: Any) -> T | Error:
        try:
            return function(system, *args, threads=1, **options)
        except Error as error:
            if not return_errors:
                raise
            return error

    return _Answers(answer, systems, workers)
