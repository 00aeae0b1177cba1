"""Threads, interrupts, and other processes."""

import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import distributed
import joblib
import numpy as np
import pytest

import laguerre

# The child prints how much processor time it uses over a second, once the interrupted work has had time to end.
INTERRUPTED = """
import time, laguerre
mesh = laguerre.generate("voronoi", 8).mesh
try:
    print("ready", flush=True)
    laguerre.trial(laguerre.build, cases=10**9) if {trial} else laguerre.generate("non-regular", 100_000, float=True)
except KeyboardInterrupt:
    for _ in range(120):
        used = time.process_time()
        time.sleep(0.25)
        if time.process_time() - used < 0.02:
            print("at rest", laguerre.check(mesh).verdict)
            break
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
@pytest.mark.parametrize("trial", [False, True])
def test_ctrl_c_ends_a_long_call_and_its_work(trial):
    code = INTERRUPTED.format(trial=trial)
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout.readline() == "ready\n"
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120) == ("at rest laguerre\n", "")


def test_a_long_call_lets_other_threads_run():
    sites, ticks = np.random.default_rng(0).normal(size=(60_000, 3)), 0
    mesh = laguerre.build(sites)
    worker = threading.Thread(target=laguerre.check, args=(mesh,))
    # With so long an interval, this thread runs again only where the other lets go of the GIL by itself.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker.start()
        while worker.is_alive():
            ticks += 1
            time.sleep(0.001)
    finally:
        sys.setswitchinterval(usual)
    assert ticks > 10


def meshes():
    return [laguerre.generate(kind, 12, seed).mesh for seed in range(3) for kind in ("laguerre", "near-miss")]


def assert_proved(reports):
    assert [report.verdict for report in reports] == ["laguerre", "not-laguerre"] * 3
    for mesh, report in zip(meshes(), reports, strict=True):
        assert laguerre.verify(mesh, report.certificate).verdict == report.verdict


def test_a_dask_cluster_checks_many_meshes():
    settings = {"n_workers": 2, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        assert_proved(client.gather(client.map(laguerre.check, meshes())))
        assert client.submit(laguerre.build, [[0, 91], [0, 0]]).exception().code == "not-on-sphere"


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_joblib_checks_many_meshes(backend):
    assert_proved(joblib.Parallel(2, backend=backend)(map(joblib.delayed(laguerre.check), meshes())))


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_does_not_wait_for_its_parents_threads():
    sites = np.random.default_rng(0).normal(size=(5000, 3))
    diagram = laguerre.build(sites)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(laguerre.build, (sites,)).get(timeout=120) == diagram


def test_the_wheel_has_the_command(tmp_path):
    command = Path(sys.executable).with_name("laguerre")
    version = subprocess.run([command, "--version"], capture_output=True, text=True)
    assert version.stdout.split() == ["laguerre", laguerre.__version__]
    (tmp_path / "sea.json").write_text('{"lonlat": [[0, 0], [9, 0], [0, 9]], "cells": [[0, 1, 2]]}')
    refusal = subprocess.run([command, "check", "sea.json"], capture_output=True, text=True, cwd=tmp_path)
    assert refusal.returncode == 2 and "run: laguerre check --partial sea.json" in refusal.stderr
