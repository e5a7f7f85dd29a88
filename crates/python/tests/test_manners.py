"""Threads, signals, forks, batches and clusters."""

import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import mptd

# The paper's algorithm would take days over this.
ENDLESS = "(x + 2y + 3)^60 + x^59*y - 7, (3x - y + 5)^59 + 2*x*y^57 + x"
PARALLEL = "(x + y + 1)^14 + x, (x - 2y)^13 - y + 1"


def test_a_timeout():
    with pytest.raises(TimeoutError):
        mptd.decompose(ENDLESS, engine="prs", timeout=0.2)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("many", [False, True])
def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_work(many):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        if many:
            list(mptd.batch(mptd.decompose, [ENDLESS] * 3, engine="prs"))
        else:
            mptd.decompose(ENDLESS, engine="prs")
    signal.signal(signal.SIGINT, before)
    assert len(mptd.solve("x, y")) == 1


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_works_after_its_parent_used_threads():
    expected = mptd.decompose(PARALLEL)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(mptd.decompose, [PARALLEL]).get(120) == expected


def test_a_batch_keeps_its_order_and_is_lazy():
    systems = (f"x^{1 + n % 17} - y^2, y" for n in itertools.count())
    answers = itertools.islice(mptd.batch(mptd.decompose, systems, threads=3), 500)
    assert [a.count.with_multiplicity for a in answers] == [1 + n % 17 for n in range(500)]


def test_a_batch_raises_or_returns_errors():
    systems = ["x +", "x, y"]
    error, answer = mptd.batch(mptd.solve, systems, return_errors=True)
    assert isinstance(error, mptd.InputError) and len(answer) == 1
    with pytest.raises(mptd.InputError):
        list(mptd.batch(mptd.solve, systems))


def test_a_batch_answers_before_it_reads_on():
    source = iter(["x, y"] * 300)
    assert len(next(mptd.batch(mptd.solve, source, threads=1))) == 1
    assert len(list(source)) == 299


def test_a_batch_gives_its_answers_before_the_error_of_its_source():
    def source():
        yield from (f"x^{n}, y" for n in range(1, 6))
        raise OSError("the disk is gone")

    found = []
    with pytest.raises(OSError, match="disk"):
        found.extend(s[0].multiplicity for s in mptd.batch(mptd.solve, source(), threads=3))
    assert found == [1, 2, 3, 4, 5]


def test_a_batch_rests_after_its_loop_and_can_go_on():
    started, stopped = threading.Event(), threading.Event()

    def call(system, **options):
        if system == "first":
            assert started.wait(60)
        elif not started.is_set():
            started.set()
            try:
                mptd.decompose(ENDLESS, engine="prs", **options)
            finally:
                stopped.set()
        return system

    answers = mptd.batch(call, ["first", "second"], threads=2, return_errors=True)
    for _ in answers:
        break
    assert stopped.wait(60)
    assert list(answers) == ["second"]


def test_a_batch_does_not_hold_up_the_exit():
    systems = ["x, y"] * 3 + [ENDLESS] * 9
    script = f"import mptd; kept = mptd.batch(mptd.decompose, {systems}, engine='prs', threads=4)"
    subprocess.run([sys.executable, "-c", script + "; next(kept)"], timeout=120, check=True)


def test_the_sweep_on_a_local_cluster():
    example = Path(__file__).parents[1] / "examples/sweep.py"
    run = subprocess.run([sys.executable, example], capture_output=True, text=True, check=True)
    # The quartic has two minima at -1 and a maximum at 0.
    lines = ["-3/2 []", "-1 [2, 2]", "-1/2 [1, 1, 1, 1]", "0 [1, 2, 1]", "1/2 [1, 1]", "1 [1, 1]"]
    assert run.stdout.splitlines() == lines


def test_nothing_else_is_imported():
    script = "import sys, mptd; mptd.solve('x, y')[0]; print({'sympy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
