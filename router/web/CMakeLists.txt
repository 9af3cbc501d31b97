include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
sidestep_library(web)

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.html *.css *.js *.svg)
foreach(file ${page_files})
    list(APPEND assets /${file} ${CMAKE_CURRENT_SOURCE_DIR}/${file})
endforeach()
sidestep_embed(sidestep_web web_assets ${assets})
