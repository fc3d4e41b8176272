import warnings

import pandas as pd
from pytest import approx

import polyserial
from samples import FIXTURES


def test_a_code_is_set_aside_listed_and_restored_by_keep() -> None:
    survey = pd.read_csv(FIXTURES / "Input" / "Surveys" / "code-beside-one-value.csv")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result, kept = polyserial.matrix(survey), polyserial.matrix(survey, keep={"CK01": -9})
    assert result.set_aside == ("CK01: -9 in 31 rows",)
    assert [pair.rho for pair in result.pairs] == approx([0.559], abs=5e-4)
    assert len(kept.names) == 3 and not kept.set_aside
