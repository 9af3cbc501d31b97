# The same targets serve libFuzzer and test_fuzz, which replays the files in inputs/.
sidestep_library(fuzz_targets FOLDERS targets USES test_support http)

add_executable(test_fuzz replay_test.cpp)
target_link_libraries(test_fuzz sidestep_test_main sidestep_fuzz_targets)
target_compile_definitions(test_fuzz PRIVATE SIDESTEP_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")
add_test(NAME fuzz COMMAND test_fuzz)
set_tests_properties(fuzz PROPERTIES TIMEOUT 600)

# Only scripts/fuzz builds this, with Clang.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cpp)
target_link_libraries(fuzzer sidestep_fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
