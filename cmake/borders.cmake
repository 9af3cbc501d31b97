# Downloads the outlines of the world's countries from a pinned npm package, and checks their hash. Sets
# `borders_folder` to the unpacked package. For a build without a network, give SIDESTEP_BORDERS_ARCHIVE.
set(borders_version 5.6.1)
set(borders_sha256 6b13dfc427ed42a6d78da66eab6a0faf5969c0ccc23e59c1eb4d659592b4b6a6)
set(borders_package @rapideditor/country-coder@${borders_version})
set(SIDESTEP_BORDERS_ARCHIVE "" CACHE FILEPATH "The file that `npm pack ${borders_package}` gives")

set(borders_parent ${PROJECT_BINARY_DIR}/country-coder-${borders_version})
set(borders_folder ${borders_parent}/package)
if(NOT EXISTS ${borders_folder}/src/data/borders.json)
    set(archive ${SIDESTEP_BORDERS_ARCHIVE})
    if(NOT archive)
        set(archive ${borders_parent}/rapideditor-country-coder-${borders_version}.tgz)
        file(MAKE_DIRECTORY ${borders_parent})
        execute_process(COMMAND npm pack --prefer-offline --loglevel error ${borders_package}
                        WORKING_DIRECTORY ${borders_parent} RESULT_VARIABLE failure OUTPUT_QUIET)
        if(failure)
            message(FATAL_ERROR "`npm pack ${borders_package}` failed (${failure}). It needs npm and a network. "
                                "Or run it elsewhere, and pass its file as -DSIDESTEP_BORDERS_ARCHIVE=FILE.")
        endif()
    endif()
    file(SHA256 ${archive} found_sha256)
    if(NOT found_sha256 STREQUAL borders_sha256)
        message(FATAL_ERROR "${archive} is not ${borders_package}: its SHA-256 is ${found_sha256}")
    endif()
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${borders_parent}
         PATTERNS package/LICENSE.md package/src/data/borders.json)
endif()
