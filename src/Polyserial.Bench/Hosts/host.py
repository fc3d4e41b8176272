"""Each line of input is "TASK COUNT". The answer is the seconds a fit, or for `memory` the resident megabytes."""
import sys
import warnings
from pathlib import Path
from time import perf_counter

import numpy as np

XS = list(np.fromfile(Path(sys.argv[1], "x")).reshape(-1, 500))
YS = list(np.fromfile(Path(sys.argv[1], "y"), np.int32).astype(np.int64).reshape(-1, 500))


def answer(task: str, count: int) -> float:
    start = perf_counter()
    import polyserial

    if task == "batch":
        assert np.isnan(polyserial.fit_many(XS, YS, threads=count).se).mean() < 0.1
        return (perf_counter() - start) / len(XS)
    if task == "memory":
        for call in range(count):
            polyserial.fit(XS[0][:100], YS[0][:100], diagnose=call % 10 == 0)
        return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1000
    for x, y in zip(XS[:count], YS):
        polyserial.fit(x, y)
    return (perf_counter() - start) / count


warnings.simplefilter("ignore")
for line in sys.stdin:
    name, number = line.split()
    print(answer(name, int(number)), flush=True)
