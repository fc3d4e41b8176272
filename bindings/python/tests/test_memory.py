"""Under a limit on memory, a call that does not fit is an error that names its size, and the next call works."""
from __future__ import annotations

import os
import resource
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

LIMITS = {"-v": (resource.RLIMIT_AS, "VmSize:"), "-d": (resource.RLIMIT_DATA, "VmData:")}


def run_out(flag: str, megabytes: int) -> None:
    random = np.random.default_rng(1)
    x, items = random.normal(size=500), random.integers(5, size=(500, 12))
    long_x, long_y = np.zeros(3 * 10**7), np.zeros(3 * 10**7, np.int32)
    limit, label = LIMITS[flag]
    used = 1024 * int(Path("/proc/self/status").read_text().split(label)[1].split()[0])
    resource.setrlimit(limit, (used + megabytes * 10**6,) * 2)

    import polyserial

    calls = {
        "10,000,000 resamples": lambda: polyserial.matrix(items, resamples=10**7),
        "9,000,000 resamples": lambda: polyserial.bootstrap(x, items[:, 0], resamples=9 * 10**6),
        "columns": lambda: polyserial.matrix(items[:20, np.arange(2000) % 12]),
        "30,000,000 rows": lambda: polyserial.fit(long_x, long_y),
        "30,000,000 rows and 9 columns": lambda: polyserial.matrix(dict.fromkeys(range(9), long_y)),
        "100,000 data sets": lambda: polyserial.fit_many([x] * 10**5, items[:, 0], np.linspace(0, 1, 100)),
    }
    expected = repr(polyserial.matrix(items, resamples=50, seed=1).pairs)
    for size, call in calls.items():
        with pytest.raises(MemoryError, match=size):
            call()
        assert repr(polyserial.matrix(items, resamples=50, seed=1).pairs) == expected
    assert polyserial.matrix(random.integers(3, size=(60, 120)), estimator="two-step").n == 60


@pytest.mark.parametrize("flag, megabytes", [("-v", 1200), ("-d", 300)])
def test_the_interpreter_outlives_a_lack_of_memory(flag: str, megabytes: int) -> None:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    subprocess.run([sys.executable, __file__, flag, str(megabytes)], check=True, timeout=120, env=environment)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    run_out(sys.argv[1], int(sys.argv[2]))
