sidestep_library(contractor USES core LINKS metis)
