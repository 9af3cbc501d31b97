find_package(tomlplusplus REQUIRED)

sidestep_library(profiles USES core)
target_link_libraries(sidestep_profiles PRIVATE tomlplusplus::tomlplusplus)

# The built-in profiles become string literals. Editing one configures the build again.
set(literals "")
foreach(name car truck bicycle foot)
    file(READ ${name}.toml text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name}.toml)
    string(APPEND literals "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_profiles.inc CONTENT "@literals@" @ONLY)
target_include_directories(sidestep_profiles PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
