sidestep_library(weights FOLDERS weights USES profiles)
sidestep_library(search FOLDERS search USES weights contractor)
# GCC stops inlining once a unit has grown by 40%, which slows the searches where a unit is a whole library.
target_compile_options(sidestep_search PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=300>)
sidestep_library(guidance FOLDERS guidance USES search)
sidestep_embed(sidestep_guidance builtin_languages
    en.toml ${CMAKE_CURRENT_SOURCE_DIR}/guidance/words/languages/en.toml
    de.toml ${CMAKE_CURRENT_SOURCE_DIR}/guidance/words/languages/de.toml)
sidestep_library(verify FOLDERS verify USES search)
sidestep_library(calibrate FOLDERS calibrate USES search)
sidestep_library(tile FOLDERS tile USES guidance)
sidestep_library(live FOLDERS live USES search)
sidestep_library(library FOLDERS library USES extractor calibrate verify tile live)
sidestep_library(plugins FOLDERS options replies plugins USES library)
add_subdirectory(web)

# The package's own CMake files would also need the libraries of its HTTP server and client.
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)
sidestep_library(server FOLDERS server USES plugins web LINKS deflate z ${PROMETHEUS_CORE})
target_compile_definitions(sidestep_server PRIVATE SIDESTEP_VERSION="${PROJECT_VERSION}")
