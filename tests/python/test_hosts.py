"""The library inside a busy Python process: threads, fork, signals, callbacks and memory."""
import os
import shutil
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, python, striped

linux = pytest.mark.skipif(sys.platform != "linux", reason="uses fork, /proc or resource limits")
ENDLESS = {"tolerance": 0, "max_iterations": 10 ** 9}
STATUS = """
    import numpy as np, vsnr
    from support import LINES, striped
    def status(name):
        return int(next(line for line in open("/proc/self/status") if line.startswith(name)).split()[1])
"""


def test_many_threads_give_the_pixels_of_one():
    images = [striped((20 + seed % 3, 24), seed=seed) for seed in range(96)]
    expected = [vsnr.denoise(image, LINES, threads=1) for image in images]
    with ThreadPoolExecutor(16) as pool:
        for result, wanted in zip(pool.map(lambda image: vsnr.denoise(image, LINES, threads=3), images), expected):
            assert_array_equal(result, wanted)


def test_other_threads_run_during_a_call():
    class Enough(Exception):
        pass

    # Were the GIL held, this thread would run only while a callback does, and so never see a call without one.
    calls, inside = [], []

    def progress(done):
        calls.append(done)
        if len(inside) > 20:
            raise Enough

    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(vsnr.denoise, striped(), LINES, progress=progress, **ENDLESS)
        while not solving.done():
            before = len(calls)
            time.sleep(0.001)
            inside += [True] if 0 < before == len(calls) else []
    assert isinstance(solving.exception(), Enough)


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, SystemExit, StopIteration, GeneratorExit])
def test_what_a_callback_raises_is_passed_on(kind):
    def progress(done):
        raise kind("mine")

    with pytest.raises(kind, match="mine"):
        vsnr.denoise(striped(), LINES, progress=progress, **ENDLESS)
    assert vsnr.decompose(striped(), LINES).converged


def test_a_callback_runs_on_the_calling_thread_and_may_call_the_library():
    expected, seen = vsnr.denoise(striped(), LINES), []
    result = vsnr.denoise(striped(), LINES, progress=lambda done: seen.append(
        (threading.get_ident(), (vsnr.denoise(striped(), LINES) == expected).all())))
    assert set(seen) == {(threading.get_ident(), True)}
    assert_array_equal(result, expected)


def test_a_strided_input_is_not_copied():
    view = striped((4, 400, 400))[::-1, ::2, ::-2].transpose(0, 2, 1)
    tracemalloc.start()
    vsnr.denoise(view, LINES)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert view.nbytes < peak < 1.2 * view.nbytes


@linux
def test_ctrl_c_stops_an_endless_call_every_time():
    assert python("""
        import os, signal, threading, vsnr
        from support import LINES, striped
        signal.signal(signal.SIGINT, signal.default_int_handler)
        image = striped((256, 256))
        for attempt in range(5):
            try:
                threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
                vsnr.denoise(image, LINES, tolerance=0, max_iterations=10 ** 9)
            except KeyboardInterrupt:
                print("stopped", end=" ")
        print(vsnr.decompose(image, LINES).converged)
    """) == "stopped " * 5 + "True"


@linux
def test_forked_workers_are_right_even_while_the_parent_is_busy():
    assert python("""
        import multiprocessing, threading, vsnr
        from support import LINES, striped
        def clean(seed):
            return vsnr.denoise(striped(seed=seed), LINES).tobytes()
        def busy():
            while not done:
                clean(0)
        expected, done = [clean(seed) for seed in range(6)], False
        threading.Thread(target=busy).start()
        with multiprocessing.get_context("fork").Pool(3, maxtasksperchild=1) as pool:
            print(pool.map(clean, range(6), 1) == expected, clean(1) == expected[1])
        done = True
    """) == "True True"


@linux
def test_the_interpreter_exits_cleanly_while_a_daemon_thread_solves():
    assert python("""
        import threading, time, vsnr
        from support import LINES, striped
        options = {"tolerance": 0, "max_iterations": 10 ** 9, "progress": lambda done: None}
        threading.Thread(target=vsnr.denoise, args=(striped(), LINES), kwargs=options, daemon=True).start()
        time.sleep(0.2)
        print("leaving")
    """) == "leaving"


@linux
def test_ten_thousand_calls_leave_memory_and_threads_flat():
    growth, threads = map(int, python(STATUS + """
    image = striped((16, 16))
    def calls():
        for call in range(1000):
            try:
                vsnr.decompose(image, LINES, strength=call % 20 - 1, threads=2, max_iterations=2,
                               progress=(lambda done: 1 / 0) if call % 7 == 0 else None)
            except (ValueError, ZeroDivisionError):
                pass
        return status("VmRSS"), status("Threads")
    before = calls()
    for _ in range(10):
        after = calls()
    print(after[0] - before[0], after[1] - before[1])
    """).split())
    assert growth < 20_000 and threads <= 1


@linux
def test_a_large_call_keeps_no_memory():
    assert int(python(STATUS + """
    image = np.tile(striped((64, 64), np.uint8), (64, 64))
    vsnr.denoise(image[:64], LINES)
    before = status("VmRSS")
    vsnr.denoise(image, LINES, tolerance=0, max_iterations=1)
    print(status("VmRSS") - before)
    """)) < 50_000


@linux
def test_a_memory_cap_gives_the_amount_and_the_remedy():
    lines = python("""
        import resource
        import numpy as np, vsnr
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        from support import LINES, striped
        volume = np.broadcast_to(striped((512, 512), np.uint8), (512, 512, 512))
        try:
            vsnr.denoise(volume, LINES, volume=True)
        except MemoryError as error:
            print(error)
        print(vsnr.decompose(volume[0], LINES).converged)
    """, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}).splitlines()
    assert " GB" in lines[0] and "memory_limit" in lines[0] and lines[1] == "True"


def test_a_plane_past_memory_limit_is_refused():
    with pytest.raises(MemoryError, match=r"\d MB.*memory_limit"):
        vsnr.denoise(striped((512, 512)), LINES, memory_limit=2 ** 20)


def test_the_library_loads_from_a_folder_with_spaces_and_accents(tmp_path):
    loader = Path(os.environ["VSNR_LIBRARY"])
    folder = shutil.copytree(loader.parent, tmp_path / "mes données", ignore=lambda _, names: [
        name for name in names if name != loader.name and "baseline" not in name])
    assert python("""
        import vsnr
        from support import LINES, striped
        print(vsnr.engine(), round(float(vsnr.decompose(striped(), LINES).noise.std()), 4))
    """, env={**os.environ, "VSNR_LIBRARY": str(folder / loader.name), "VSNR_ENGINE": "baseline"}
    ) == f"baseline {round(float(vsnr.decompose(striped(), LINES).noise.std()), 4)}"


def test_a_missing_library_is_named(tmp_path):
    message = python("""
        try:
            import vsnr
        except OSError as error:
            print(error)
    """, env={**os.environ, "VSNR_LIBRARY": str(tmp_path / "absent")})
    assert "absent" in message and "VSNR_LIBRARY" in message
