sidestep_library(http USES api web LINKS spdlog::spdlog deflate)
