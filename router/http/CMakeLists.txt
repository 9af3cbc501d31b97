sidestep_library(http USES api LINKS spdlog::spdlog)
