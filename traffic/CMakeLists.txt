sidestep_library(traffic USES core profiles)
