"""Each line of input holds a file, arguments of matrix(), and what follows. The answer is the seconds of one call."""
import importlib.util
import sys
import timeit
import warnings

import pandas as pd

import polyserial

warnings.simplefilter("ignore")
for line in sys.stdin:
    file, arguments, then = line.strip().split(";")
    table = pd.read_csv(file)
    if then == "arrow":
        if importlib.util.find_spec("pyarrow") is None:
            print("NaN", flush=True)
            continue
        table.to_parquet(file + ".parquet")
        table, then = importlib.import_module("pyarrow").table(table), ""
    call = f"matrix(table, threads=1, {arguments})" + (then and "." + then.partition("|")[2])
    timer = timeit.Timer(call, globals={"matrix": polyserial.matrix, "table": table})
    runs: list[float] = []
    while len(runs) < 5 and sum(runs) < 0.25:
        runs.append(timer.timeit(1))
    print(min(runs), flush=True)
