"""Fast and robust polyserial and polychoric correlation.

`fit` makes one polyserial fit, `fit_many` a batch, and `bootstrap` resamples one. `matrix` gives the mixed correlation
matrix of a table, and `polychoric` one entry of it. `efficiency` says what robustness costs.
"""
from ._batch import Batch, fit_many
from ._bootstrap import Bootstrap, Intervals, Statistic, bootstrap
from ._efficiency import Efficiencies, efficiency
from ._engine import About, about
from ._fit import Difference, Fit, NormalityTest, fit
from .warnings import PolyserialWarning

__all__ = [
    "About", "Batch", "Bootstrap", "Difference", "Efficiencies", "Fit", "Intervals", "NormalityTest",
    "PolyserialWarning", "Statistic", "about", "bootstrap", "efficiency", "fit", "fit_many",
]
__version__ = about().version
