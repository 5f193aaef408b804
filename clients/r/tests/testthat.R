testthat::test_check("anisofield")
