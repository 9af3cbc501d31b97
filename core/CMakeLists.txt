sidestep_library(core LINKS fmt::fmt nlohmann_json::nlohmann_json TBB::tbb Threads::Threads xxhash spdlog::spdlog)
