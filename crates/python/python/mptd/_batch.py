"""Many systems at once."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import Any, Literal, TypeVar, overload

from . import _native
from ._errors import Error
from ._question import count, token

T = TypeVar("T")

# So many systems for each thread may wait behind a slow one.
_WINDOW = 64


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

    The systems are taken as they are needed, and may be endless. Other arguments go to each call,
    so a `timeout` holds for each. With `return_errors`, a system that fails gives its exception.

    >>> import mptd
    >>> [len(s) for s in batch(mptd.solve, (f"x^2 = {c}, y" for c in (-1, 0, 1)), real=True)]
    [0, 1, 2]
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = (cores or 1) if threads is None else count("threads", threads, 1, 1024)
    source, stop = iter(systems), _native.Token()

    def answer(system: Any) -> T | Error:
        token.set(stop)
        try:
            return function(system, *args, threads=1, **options)
        except Error as error:
            if not return_errors:
                raise
            return error

    pool, waiting = ThreadPoolExecutor(workers), deque[Future[T | Error]]()
    try:
        while True:
            room = _WINDOW * workers - len(waiting)
            waiting.extend(pool.submit(answer, system) for system in islice(source, room))
            if not waiting:
                return
            yield waiting.popleft().result()
    finally:
        stop.cancel()
        pool.shutdown(cancel_futures=True)
