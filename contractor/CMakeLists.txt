sidestep_library(contractor USES core)
