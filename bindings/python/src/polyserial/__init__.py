"""Fast and robust polyserial and polychoric correlation.

`fit` makes one polyserial fit, `fit_many` a batch, and `bootstrap` resamples one. `matrix` gives the mixed correlation
matrix of a table, `matrix_many` those of many, and `polychoric` one entry. `efficiency` says what robustness costs.
`simulate` runs a simulation study, `read_sweep` reads one from its folder, and `draw` gives its data sets.
"""
from ._batch import Batch, fit_many
from ._bootstrap import Bootstrap, Intervals, Statistic, bootstrap
from ._efficiency import Efficiencies, efficiency
from ._engine import About, about
from ._fit import Difference, Fit, NormalityTest, fit
from ._matrices import Matrices, matrix_many
from ._matrix import CorrelationMatrix, LeftOut, MatrixGroups, Pair, RowMisfits, matrix
from ._polychoric import Polychoric, polychoric, polychoric_table
from ._statistics import ModelStatistics, SampleStatistic
from ._sweep import Sweep, Table, draw, read_sweep, simulate
from .warnings import PolyserialWarning

__all__ = [
    "About", "Batch", "Bootstrap", "CorrelationMatrix", "Difference", "Efficiencies", "Fit", "Intervals",
    "LeftOut", "Matrices", "MatrixGroups", "ModelStatistics", "NormalityTest", "Pair", "Polychoric",
    "PolyserialWarning", "RowMisfits", "SampleStatistic", "Statistic", "Sweep", "Table",
    "about", "bootstrap", "efficiency", "fit", "fit_many", "matrix", "matrix_many", "polychoric", "polychoric_table",
    "draw", "read_sweep", "simulate",
]
__version__ = about().version
