sidestep_library(search FOLDERS search USES core contractor)
sidestep_library(guidance FOLDERS guidance USES search)
sidestep_library(wording FOLDERS wording USES guidance profiles)
sidestep_embed(sidestep_wording builtin_languages
    en.toml ${CMAKE_CURRENT_SOURCE_DIR}/wording/languages/en.toml
    de.toml ${CMAKE_CURRENT_SOURCE_DIR}/wording/languages/de.toml)
sidestep_library(verify FOLDERS verify USES search)
sidestep_library(calibrate FOLDERS calibrate USES search traffic)
sidestep_library(tile FOLDERS tile USES guidance)
sidestep_library(api FOLDERS service api plugins USES tile wording)
target_compile_definitions(sidestep_api PRIVATE SIDESTEP_VERSION="${PROJECT_VERSION}")
add_subdirectory(web)
add_subdirectory(http)
