"""Long calls that stop on Ctrl+C.

Python handles signals only on the main thread, and only between its own instructions. So the main thread hands a long
call to a worker and waits. If a signal's handler raises, the call's token is cancelled.
"""

import threading
from concurrent.futures import Future, wait
from queue import SimpleQueue
from typing import TypeAlias

from viscount._native import Handle, Limits, call

_Job: TypeAlias = tuple[Future[None], str, tuple[object, ...]]

# A signal that the system gives to another thread does not wake the main one.
_POLL_SECONDS = 0.05

# Reading and saving take no token. After this long they are left to finish unwatched.
_GRACE_SECONDS = 1.0

# The worker is kept between calls, since the library keeps scratch space for each thread.
_idle: list[SimpleQueue[_Job | None]] = []


def long_call(function: str, *arguments: object) -> None:
    """As call(), but an exception from a signal's handler cancels it through the Limits among its arguments."""
    if threading.current_thread() is not threading.main_thread():
        call(function, *arguments)
        return

    token = Handle()
    call("token_new", token.out)
    for argument in arguments:
        if isinstance(argument, Limits):
            argument.cancel = token.value

    jobs = _idle.pop() if _idle else _start_worker()
    outcome: Future[None] = Future()
    try:
        jobs.put((outcome, function, arguments))
        while not outcome.done():
            wait([outcome], _POLL_SECONDS)
    except BaseException:
        call("token_cancel", token)
        jobs.put(None)
        wait([outcome], _GRACE_SECONDS)
        raise
    _idle.append(jobs)
    outcome.result()


def _start_worker() -> SimpleQueue[_Job | None]:
    jobs: SimpleQueue[_Job | None] = SimpleQueue()
    threading.Thread(target=_work, args=(jobs,), name="viscount", daemon=True).start()
    return jobs


def _work(jobs: SimpleQueue[_Job | None]) -> None:
    while job := jobs.get():
        try:
            call(job[1], *job[2])
        except Exception as error:
            job[0].set_exception(error)
        else:
            job[0].set_result(None)
        # An idle worker must not keep the last call's arrays and handles alive.
        del job
