find_package(doctest REQUIRED)

# Tests are compiled without optimisation, which would cost more time than it saves.
if(NOT SIDESTEP_SANITIZE)
    add_compile_options(-O0)
endif()
add_compile_definitions(DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

sidestep_library(test_town FOLDERS ${PROJECT_SOURCE_DIR}/cli/sample USES core)
sidestep_library(test_support FOLDERS support USES extractor traffic contractor api verify test_town
                 LINKS doctest::doctest)
target_compile_definitions(sidestep_test_support PRIVATE SIDESTEP_DEFAULT_SHARED="${PROJECT_SOURCE_DIR}/../shared")
add_library(sidestep_test_main OBJECT main.cpp)

set(test_environment
    "SIDESTEP_SHARED=${PROJECT_SOURCE_DIR}/../shared;SIDESTEP_BINARY=${PROJECT_BINARY_DIR}/sidestep")

# Makes the program test_FOLDER from the sources in FOLDER. Further arguments are libraries to link.
function(sidestep_test folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT sources)
        return()
    endif()
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} sidestep_test_main ${ARGN})
    add_test(NAME ${folder} COMMAND test_${folder})
    set_tests_properties(${folder} PROPERTIES TIMEOUT 600 ENVIRONMENT "${test_environment}")
endfunction()

sidestep_test(core sidestep_test_support)
sidestep_test(profiles sidestep_profiles)
sidestep_test(extractor sidestep_test_support)
sidestep_test(contractor sidestep_contractor)
sidestep_test(search sidestep_test_support)
sidestep_test(guidance sidestep_test_support)
sidestep_test(api sidestep_test_support)
sidestep_test(http sidestep_test_support sidestep_http)
sidestep_test(cli sidestep_test_support sidestep_cli)
target_compile_definitions(test_cli PRIVATE SIDESTEP_CLI_TESTS="${CMAKE_CURRENT_SOURCE_DIR}/cli")
add_dependencies(test_cli sidestep)
add_subdirectory(fuzz)

# Runs the Node tests in FOLDER against the program.
add_test(NAME node_packages COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-node-packages)
set_tests_properties(node_packages PROPERTIES FIXTURES_SETUP node_packages)
function(sidestep_node_test folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.test.mjs)
    add_test(NAME ${folder} COMMAND node --test ${sources})
    set_tests_properties(${folder} PROPERTIES TIMEOUT 600 FIXTURES_REQUIRED node_packages ENVIRONMENT
        "${test_environment}")
endfunction()

sidestep_node_test(clients)
sidestep_node_test(deploy)
sidestep_node_test(web)
