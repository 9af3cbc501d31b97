find_package(utf8cpp REQUIRED)

sidestep_library(core LINKS fmt::fmt nlohmann_json::nlohmann_json TBB::tbb Threads::Threads xxhash spdlog::spdlog)
target_link_libraries(sidestep_core PRIVATE utf8::cpp)
