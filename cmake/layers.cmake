# The architecture: each folder of C++, with the folders that it may include. It may also include whatever
# those may. A folder can name only earlier ones, so there is no cycle. check_includes.cmake enforces this.

layer(core/util)
layer(core/geo core/util)
layer(core/io core/geo)
layer(core/graph core/geo)
layer(core/hierarchy core/graph)
layer(core/dataset core/hierarchy)
set(core core/dataset core/io)

layer(profiles/tags ${core})
layer(profiles/settings profiles/tags)
layer(profiles profiles/settings)

layer(extractor/osm profiles)
layer(extractor/roads extractor/osm)
layer(extractor/turns extractor/roads)
layer(extractor/connectivity ${core})
layer(extractor extractor/turns extractor/connectivity)

layer(traffic ${core})
layer(contractor ${core})

layer(router/search/model ${core})
layer(router/search/snap router/search/model)
layer(router/search/top router/search/model contractor)
layer(router/search/engine router/search/top)
layer(router/search/dijkstra router/search/engine)
layer(router/search/hierarchy router/search/engine)
layer(router/search/route router/search/hierarchy router/search/dijkstra router/search/snap)
layer(router/search/table router/search/route)
layer(router/search/trip router/search/table)
layer(router/search/match router/search/dijkstra router/search/snap)
layer(router/search/isochrone router/search/dijkstra router/search/snap)

layer(router/verify router/search/table)
layer(router/guidance router/search/engine)
layer(router/tile router/guidance)
layer(router/service router/search/trip router/search/match router/search/isochrone)
layer(router/api/request router/service)
layer(router/api/reply router/api/request router/guidance)
layer(router/api router/api/reply)
layer(router/plugins router/api router/tile)
layer(router/web)
layer(router/http router/api router/web)

layer(cli/console ${core})
layer(cli/sample ${core})
layer(cli/serve cli/console cli/sample extractor router/http router/plugins)
layer(cli/commands cli/serve traffic router/verify)
layer(cli cli/commands)

layer(bench router/verify)
