library(testthat)
library(polyserial)

test_check("polyserial")
