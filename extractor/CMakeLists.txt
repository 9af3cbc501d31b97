sidestep_library(extractor USES core profiles LINKS z bz2 expat)
