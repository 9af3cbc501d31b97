# Makes the static library sidestep_NAME from the sources below the current folder, or below FOLDERS.
# USES names the Sidestep libraries that it may call, LINKS the outside ones.
function(sidestep_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES;LINKS")
    if(NOT arg_FOLDERS)
        set(arg_FOLDERS ${CMAKE_CURRENT_SOURCE_DIR})
    endif()
    list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
    list(TRANSFORM arg_USES PREPEND sidestep_)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
    add_library(sidestep_${name} STATIC ${sources})
    target_include_directories(sidestep_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(sidestep_${name} PUBLIC ${arg_USES} ${arg_LINKS})
endfunction()
