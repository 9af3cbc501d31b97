find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sidestep ${sources})
target_link_libraries(sidestep PRIVATE sidestep_extractor sidestep_http CLI11::CLI11)
target_compile_definitions(sidestep PRIVATE SIDESTEP_VERSION="${PROJECT_VERSION}")
