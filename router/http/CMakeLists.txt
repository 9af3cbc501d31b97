sidestep_library(http USES api web LINKS deflate z)
