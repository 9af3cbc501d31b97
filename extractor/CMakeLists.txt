sidestep_library(extractor USES core profiles LINKS z bz2 expat)
sidestep_embed(sidestep_extractor world_borders borders ${borders_folder}/src/data/borders.json)
