cmake_minimum_required(VERSION 3.25)
project(sidestep VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "OpenStreetMap routing that avoids any set of labels, chosen per request")

option(SIDESTEP_TESTS "Build the tests" ON)
option(SIDESTEP_BENCH "Build the benchmarks" ON)
option(SIDESTEP_WERROR "Treat warnings as errors" OFF)
set(SIDESTEP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(cmake/compiler.cmake)
include(cmake/library.cmake)

find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)

foreach(folder core profiles extractor contractor router cli)
    add_subdirectory(${folder})
endforeach()
add_subdirectory(packaging)
if(SIDESTEP_BENCH)
    add_subdirectory(bench)
endif()
if(SIDESTEP_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
