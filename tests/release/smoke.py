"""The installed Python package's smoke test. Usage: smoke.py SURVEY.csv [no-fork]"""
import csv
import multiprocessing
import sys

import polyserial

with open(sys.argv[1], newline="") as file:
    ROWS = [row for row in csv.DictReader(file) if row["stress"] not in ("", "NA") and row["sleep"] not in ("", "NA")]
X = [float(row["stress"]) for row in ROWS]
Y = [int(row["sleep"]) for row in ROWS]


def rho() -> float:
    return round(polyserial.fit(X, Y).rho, 5)


def main() -> None:
    assert rho() == -0.42759
    assert 0.03 < polyserial.bootstrap(X, Y, resamples=2000, seed=1, threads=2).se < 0.07
    assert abs(polyserial.matrix({"stress": X, "sleep": Y}).correlation[0, 1] - rho()) < 1e-4
    try:
        polyserial.fit(X, Y[1:])
        sys.exit("Columns of different lengths were not refused.")
    except ValueError:
        pass

    if sys.platform != "win32" and "no-fork" not in sys.argv:
        with multiprocessing.get_context("fork").Pool(1) as pool:
            forked = pool.apply_async(rho)
            try:
                assert forked.get(300) == rho() and sys.platform == "linux"
            except RuntimeError as error:
                assert "forked process" in str(error) and sys.platform == "darwin"
    print("Python:", sys.platform, polyserial.about())


if __name__ == "__main__":
    main()
