"""Real worker processes on loopback, one of which is killed in mid-run."""
import json
import os
from pathlib import Path

import dask
import dask.array as da
import distributed
import h5py
import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, LINES_FLAGS, striped
from vsnr._command import plan


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # A cluster gives up on a worker that is not back within 15 s, which a busy machine may need to restart it.
    with dask.config.set({"distributed.deploy.lost-worker-timeout": "120s"}), distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"}, silence_logs=50,
        local_directory=tmp_path_factory.mktemp("workers"),
    ) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture
def killed(client, tmp_path):
    """Has the first worker to begin its third solve die on the spot. The file then holds its process's number."""
    marker = str(tmp_path / "killed")

    def arm():
        import os
        import vsnr._stack
        solve, calls = getattr(vsnr._stack.solve, "original", vsnr._stack.solve), []

        def dying(*given, **named):
            calls.append(1)
            if len(calls) == 3 and not os.path.exists(marker):
                with open(marker, "w") as file:
                    file.write(str(os.getpid()))
                os.kill(os.getpid(), 9)
            return solve(*given, **named)

        dying.original, vsnr._stack.solve = solve, dying

    client.wait_for_workers(2, timeout=120)
    client.run(arm)
    yield
    assert int(Path(marker).read_text()) != os.getpid()


def test_a_lazy_array_survives_the_death_of_a_worker(client, killed):
    image = striped((12, 96, 96))
    result = client.compute(vsnr.denoise(da.from_array(image, (1, 50, 96)))).result()
    assert_array_equal(result, vsnr.denoise(image))


def test_the_command_survives_the_death_of_a_worker(client, killed, command, monkeypatch):
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    image = striped((12, 20, 24))
    tifffile.imwrite("in.tif", image)
    command("in.tif", "out.tif", "--scheduler", client.scheduler.address, *LINES_FLAGS)
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, LINES))


def test_slabs_are_spread_over_the_workers(client, command):
    client.wait_for_workers(2, timeout=120)
    image = striped((40, 32, 32))
    expected = vsnr.denoise(image, LINES, volume=True, slab_depth=4)
    with distributed.get_task_stream(client) as stream:
        lazy = vsnr.denoise(da.from_array(image, 9), LINES, volume=True, slab_depth=4)
        assert_array_equal(client.compute(lazy).result(), expected)
    assert len({task["worker"] for task in stream.data}) == 2
    tifffile.imwrite("in.tif", image)
    Path("cluster.json").write_text(json.dumps({"type": "Scheduler", "address": client.scheduler.address}))
    command("in.tif", "out.tif", "--scheduler", "cluster.json", "--volume", "--slab-depth", 4, *LINES_FLAGS)
    assert_array_equal(tifffile.imread("out.tif"), expected)


def test_workers_read_sinograms_and_many_inputs(client, command):
    image = striped((6, 20, 24)).transpose(1, 0, 2)
    tifffile.imwrite("a.tif", image)
    with h5py.File("b.h5", "w") as file:
        file["data"] = image
    command("a.tif", "b.h5", "out/", "--plane", "ZX", "--scheduler", client.scheduler.address, *LINES_FLAGS)
    with h5py.File("out/b.h5") as file:
        for result in (tifffile.imread("out/a.tif"), file["data"]):
            assert_array_equal(result, vsnr.denoise(image, LINES, plane="ZX"))


def test_a_workers_error_is_shown(client, command):
    tifffile.imwrite("in.tif", striped())
    printed = command("in.tif", "out.tif", "--scheduler", client.scheduler.address, "--memory-limit", 1000,
                      *LINES_FLAGS, status=1)
    assert "memory_limit" in printed and os.listdir() == ["in.tif"]
