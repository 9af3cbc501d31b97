find_package(doctest REQUIRED)

add_compile_definitions(DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# Tests are compiled without optimisation, which would cost more time than it saves.
add_compile_options(-O0)

sidestep_library(test_town FOLDERS ${PROJECT_SOURCE_DIR}/cli/sample USES base)
sidestep_library(test_support FOLDERS support USES server test_town
                 LINKS doctest::doctest)
target_compile_definitions(sidestep_test_support PRIVATE SIDESTEP_DEFAULT_SHARED="${PROJECT_SOURCE_DIR}/../shared")
add_library(sidestep_test_main OBJECT main.cpp)

# Builds just the programs that `ctest --label-regex quick` runs.
add_custom_target(quick_tests)

# Makes the program test_FOLDER from the sources in FOLDER, and the test FOLDER.
#   USES       names the Sidestep libraries to link.
#   QUICK      gives the test the label `quick`. CI runs those tests under sanitizers too.
#   REAL_MAPS  makes the cases with "real map" in their names a test of their own, FOLDER_real_maps, so that CTest
#              reports it as skipped where there are no maps.
function(sidestep_test folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "QUICK;REAL_MAPS" "" "USES")
    list(TRANSFORM arg_USES PREPEND sidestep_)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/fuzzer.cpp$")
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} sidestep_test_main ${arg_USES})

    set(filter "")
    if(arg_REAL_MAPS)
        set(filter "--test-case-exclude=*real map*")
        add_test(NAME ${folder}_real_maps COMMAND test_${folder} "--test-case=*real map*")
        set_tests_properties(${folder}_real_maps PROPERTIES TIMEOUT 600 SKIP_REGULAR_EXPRESSION "test cases: +0 ")
    endif()
    add_test(NAME ${folder} COMMAND test_${folder} ${filter})
    set_tests_properties(${folder} PROPERTIES TIMEOUT 600)
    if(arg_QUICK)
        set_tests_properties(${folder} PROPERTIES LABELS quick)
        add_dependencies(quick_tests test_${folder})
    endif()
endfunction()

sidestep_test(base QUICK USES test_support)
sidestep_test(profiles QUICK USES profiles)
sidestep_test(extractor QUICK REAL_MAPS USES test_support)
sidestep_test(contractor QUICK USES contractor)
sidestep_test(search QUICK REAL_MAPS USES test_support)
sidestep_test(guidance QUICK USES test_support)
sidestep_test(api QUICK REAL_MAPS USES test_support)
sidestep_test(live QUICK REAL_MAPS USES test_support)
sidestep_test(http QUICK REAL_MAPS USES test_support)
sidestep_test(cli USES test_support cli)
target_compile_definitions(test_cli PRIVATE SIDESTEP_CLI_TESTS="${CMAKE_CURRENT_SOURCE_DIR}/cli")
add_dependencies(test_cli sidestep)
add_subdirectory(fuzz)

# It prepares the map, and takes the 2,734 m round both the toll road and a low bridge.
add_executable(example_route example/route.cpp)
target_link_libraries(example_route sidestep_library)
add_test(NAME example COMMAND example_route ${CMAKE_CURRENT_SOURCE_DIR}/cli/format-1/map.osm 1 0 1.014 0)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "^Head .*\n273[34][.0-9]* m\n$")

add_executable(read_conditions conditions/read_conditions.cpp)
target_link_libraries(read_conditions sidestep_profiles)

add_test(NAME node_packages COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-node-packages)
set_tests_properties(node_packages PROPERTIES FIXTURES_SETUP node_packages)

# Makes the test NAME, which runs Node's test files against the program.
function(sidestep_node_test name)
    add_test(NAME ${name} COMMAND node --test ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 FIXTURES_REQUIRED node_packages
        ENVIRONMENT SIDESTEP_BINARY=${PROJECT_BINARY_DIR}/sidestep)
endfunction()

foreach(folder clients conditions deploy web)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.test.mjs)
    list(FILTER sources EXCLUDE REGEX "/real-maps.test.mjs$")
    sidestep_node_test(${folder} ${sources})
endforeach()
foreach(folder clients deploy)
    sidestep_node_test(${folder}_real_maps ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/real-maps.test.mjs)
    set_tests_properties(${folder}_real_maps PROPERTIES SKIP_REGULAR_EXPRESSION "there are no real maps")
endforeach()
