# The architecture: each folder of C++, with the folders and single headers that it may include. It may also include whatever
# those may. A folder can name only earlier ones, so there is no cycle. check_includes.cmake enforces this.

layer(base/util)
layer(base/geo base/util)
layer(base/io base/geo)
layer(base/time base/io)
set(base base/time)

layer(dataset/graph ${base})
layer(dataset/hierarchy dataset/graph)
layer(dataset/files dataset/hierarchy)
layer(dataset/migration dataset/files)
layer(dataset dataset/migration)

layer(profiles/tags dataset)
layer(profiles/settings dataset)
layer(profiles/rules profiles/tags profiles/settings)
layer(profiles/vehicles profiles/rules)
layer(profiles profiles/vehicles)

layer(extractor/countries profiles)
layer(extractor/osm extractor/countries)
layer(extractor/roads extractor/osm)
layer(extractor/turns extractor/roads)
layer(extractor/connectivity dataset)
layer(extractor extractor/turns extractor/connectivity)

layer(contractor dataset)

layer(router/weights/traffic dataset)
layer(router/weights router/weights/traffic profiles/settings)
layer(router/search/cch router/weights contractor)
layer(router/search/patch router/search/cch)
layer(router/search router/search/patch)
layer(router/search/graph router/search)
layer(router/search/ch router/search/graph)
layer(router/search/snap router/search/graph)
layer(router/search/route router/search/ch router/search/snap)
layer(router/search/table router/search/route)
layer(router/search/trip router/search/table)
layer(router/search/match router/search/snap)
layer(router/search/isochrone router/search/snap)

layer(router/live router/search)
layer(router/verify router/search/table)
layer(router/calibrate router/search/match)
layer(router/guidance router/search/snap)
layer(router/guidance/words router/guidance)
layer(router/tile router/guidance)

# The library's headers may show only these types from below. So its users can reach nothing else.
layer(router/library ${base} dataset/graph/catalog.hpp dataset/graph/signs.hpp extractor/options.hpp
      router/calibrate/calibrate.hpp router/guidance/step.hpp router/search/cch/cache_statistics.hpp
      router/live/speed_file_status.hpp router/verify/verify.hpp)
layer(router/library/datasets router/library extractor router/calibrate router/verify)
layer(router/library/services router/library/datasets router/search/trip router/search/isochrone
      router/guidance/words router/tile router/live)

layer(router/options router/library)
layer(router/replies router/library)
layer(router/plugins router/options router/replies)
layer(router/web)
layer(router/server/api router/plugins)
layer(router/server router/server/api router/web)

layer(cli/console ${base})
layer(cli/sample ${base})
layer(cli/batch router/options)
layer(cli/serve cli/console cli/sample router/server)
layer(cli/commands cli/serve cli/batch)
layer(cli cli/commands)

layer(bench router/verify)
