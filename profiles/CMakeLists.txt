sidestep_library(profiles USES core)
