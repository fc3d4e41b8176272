"""Nothing harms the interpreter. Each scenario runs in one of its own, so that a crash does not end pytest."""
from __future__ import annotations

import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable

import pytest
from samples import draw_pair

import polyserial

X, Y = draw_pair(2000)


def work(threads: int | None = None) -> float:
    return polyserial.bootstrap(X, Y, resamples=600, seed=1, threads=threads).se + polyserial.fit(X, Y).rho


def on_a_new_thread(threads: int | None) -> tuple[float, int]:
    with ThreadPoolExecutor() as pool:
        return pool.submit(work, threads).result(), polyserial.about().threads


def several_threads() -> None:
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, [1, 2] * 8)) == [work()] * 16


def a_fork_while_another_thread_computes() -> None:
    expected, done = work(2), threading.Event()

    def keep_busy() -> None:
        while not done.is_set():
            work(2)

    threading.Thread(target=keep_busy, daemon=True).start()
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        assert pool.map(on_a_new_thread, [None, 2] * 3, 1) == [(expected, 1)] * 6
    done.set()


def ctrl_c_from_a_thread_that_needs_the_gil() -> None:
    before = work()
    long_calls: list[Callable[[], object]] = [
        lambda: polyserial.bootstrap(X, Y, resamples=10**6),
        lambda: polyserial.fit_many([X] * 10**4, Y, [0.01 * step for step in range(100)]),
        lambda: polyserial.matrix({"x": X, "y": Y, "z": X[::-1]}, resamples=10**5),
    ]
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for long_call in long_calls:
        start = time.monotonic()
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            long_call()
        assert time.monotonic() - start < 1.3
    assert work() == before


def forks_under_a_limit_on_virtual_memory() -> None:
    expected = work(2)

    def fork_with(spare: int) -> tuple[float, int]:
        with multiprocessing.get_context("fork").Pool(1, leave_only, [spare]) as pool:
            return pool.apply_async(on_a_new_thread, [2]).get(60)

    assert fork_with(10**9)[0] == expected
    with multiprocessing.get_context("fork").Pool(1, leave_only, [45 * 10**7]) as pool:
        assert pool.apply_async(fill_the_heap).get(20) == 4000
    with pytest.raises(RuntimeError, match="ulimit -v"):
        fork_with(2 * 10**8)


def fill_the_heap() -> int:
    return sum(polyserial.fit(X[:300], Y[:300], diagnose=False).status == "converged" for _ in range(4000))


def leave_only(spare: int) -> None:
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + spare, used + spare))


def importing_again() -> None:
    before = work()
    for name in [name for name in sys.modules if name.startswith("polyserial")]:
        del sys.modules[name]
    globals()["polyserial"] = __import__("polyserial")
    assert work() == before


def leaving_while_a_call_runs() -> None:
    threading.Thread(target=lambda: polyserial.bootstrap(X, Y, resamples=10**6), daemon=True).start()
    time.sleep(0.3)


@pytest.mark.parametrize("scenario", [
    several_threads, a_fork_while_another_thread_computes, ctrl_c_from_a_thread_that_needs_the_gil, importing_again,
    forks_under_a_limit_on_virtual_memory, leaving_while_a_call_runs,
])
def test_the_interpreter_survives(scenario: Callable[[], None]) -> None:
    subprocess.run([sys.executable, __file__, scenario.__name__], check=True, timeout=120)


def test_it_needs_only_numpy_and_loads_no_crypto_library() -> None:
    code = """if True:
        import sys
        sys.modules["pandas"] = None
        before = open("/proc/self/maps").read().count("libssl")
        import polyserial
        print(polyserial.bootstrap([i * 7 % 23 for i in range(99)], [1, 2, 3] * 33, resamples=500, seed=1))
        assert open("/proc/self/maps").read().count("libssl") == before
    """
    subprocess.run([sys.executable, "-c", code], check=True)


def test_an_engine_that_is_not_there_is_an_ordinary_error() -> None:
    environment = os.environ | {"POLYSERIAL_INSTRUCTION_SET": "none"}
    run = subprocess.run([sys.executable, "-c", "import polyserial"], env=environment, capture_output=True, text=True)
    assert run.returncode == 1 and "RuntimeError: POLYSERIAL_INSTRUCTION_SET is none" in run.stderr


if __name__ == "__main__":
    globals()[sys.argv[1]]()
