"""Answers each line of input with the processor's seconds for one fit."""
import sys
import warnings
from time import process_time

import numpy as np

import polyserial

RANDOM = np.random.default_rng(1)
XS = RANDOM.normal(size=(600, 500))
YS = np.digitize(0.5 * XS + 0.75**0.5 * RANDOM.normal(size=XS.shape), [-1.5, -0.5, 0.5, 1.5]) + 1

warnings.simplefilter("ignore")
for _ in sys.stdin:
    start = process_time()
    for x, y in zip(XS, YS):
        polyserial.fit(x, y)
    print((process_time() - start) / len(XS), flush=True)
