if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Most of a file's time goes to library headers, so a few sources share one reading of them. With
# -DCMAKE_UNITY_BUILD=ON, all sources of a target do.
if(CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
else()
    set(CMAKE_UNITY_BUILD ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 6)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Options are designated-initialized structs whose other fields keep their defaults.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 reports overlaps that do not exist inside std::string.
    add_compile_options(-Wno-restrict)
    # It would take each source of a batch for a header.
    add_compile_options(-Wno-subobject-linkage)
endif()
if(SIDESTEP_WERROR)
    add_compile_options(-Werror)
endif()
if(SIDESTEP_SANITIZE)
    add_compile_options(-O1 -g1 -fsanitize=${SIDESTEP_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    # A sanitizer's checks hide from GCC that an optional was tested, and Boost.Asio has a fence that
    # ThreadSanitizer does not know.
    add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-tsan>")
    add_link_options(-fsanitize=${SIDESTEP_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
    add_link_options(-fuse-ld=mold)
endif()
