find_package(date REQUIRED)
find_package(utf8cpp REQUIRED)

sidestep_library(core LINKS fmt::fmt nlohmann_json::nlohmann_json TBB::tbb Threads::Threads xxhash spdlog::spdlog)
target_link_libraries(sidestep_core PRIVATE date::date-tz utf8::cpp)
sidestep_embed(sidestep_core time_zones tz ${time_zones_folder}/tz.js)
