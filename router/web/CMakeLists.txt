sidestep_library(web)

find_path(LEAFLET_DIR leaflet.esm.min.js PATHS /usr/share/javascript/leaflet DOC "The folder of Leaflet's files")
if(NOT LEAFLET_DIR)
    message(FATAL_ERROR "The map page needs Leaflet: install libjs-leaflet, or set LEAFLET_DIR.")
endif()
set(assets /leaflet.js ${LEAFLET_DIR}/leaflet.esm.min.js /leaflet.css ${LEAFLET_DIR}/leaflet.css)

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.html *.css *.js *.svg)
foreach(file ${page_files})
    list(APPEND assets /${file} ${CMAKE_CURRENT_SOURCE_DIR}/${file})
endforeach()
sidestep_embed(sidestep_web web_assets ${assets})
