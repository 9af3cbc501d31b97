#pragma once

namespace sidestep {

/// The text above and below a command's options in `--help`.
struct CommandHelp {
    const char* summary;
    const char* examples;
};

inline constexpr CommandHelp program_help{
    "Sidestep finds the fastest way there without tolls, ferries, gravel or low bridges.", R"(Examples:
  sidestep serve                      Try it on a small made-up town
  sidestep serve portugal.osm.pbf     Prepare a map, and serve it on port 5000
  sidestep serve --help               Each command has help of its own

Exit codes: 0 for success, 1 for a failure, 2 for wrong usage, 3 for a batch that left rows out.)"};

inline constexpr CommandHelp serve_help{"Answer requests over HTTP, first preparing any map", R"(Examples:
  sidestep serve portugal.osm.pbf
  sidestep serve portugal.osm.pbf --profile car,bicycle,foot
  sidestep serve portugal.sidestep --host 0.0.0.0 --port 8080 --watch
  sidestep serve portugal.sidestep --speeds closures.csv --speeds feed.csv

Each flag may come from the environment: --max-body-size is SIDESTEP_MAX_BODY_SIZE.
SIGHUP loads the sources again. SIGTERM finishes the requests in flight and exits.)"};

inline constexpr CommandHelp extract_help{"Read a map and write its labelled graph", R"(Examples:
  sidestep extract portugal.osm.pbf
  sidestep extract portugal.osm.pbf --profile truck --zones low-emission.geojson -o trucks.sidestep)"};

inline constexpr CommandHelp contract_help{"Add the hierarchy that makes a dataset fast", R"(Examples:
  sidestep contract portugal.sidestep
  sidestep contract portugal.sidestep --speeds traffic.csv
  sidestep contract portugal.sidestep --metrics car,heavy,shortest --calibration fleet.toml

The dataset keeps its traffic, calibration and metrics until a flag replaces or clears them.)"};

inline constexpr CommandHelp calibrate_help{"Learn real speeds from GPS traces", R"(Example:
  sidestep calibrate portugal.sidestep june.csv july.gpx -o fleet.toml
  sidestep contract portugal.sidestep --calibration fleet.toml)"};

inline constexpr CommandHelp route_help{"Print one route as GeoJSON, or many as CSV", R"(Examples:
  sidestep route portugal.sidestep -8.6109,41.1496 -9.1393,38.7223 --avoid toll,ferry
  sidestep route portugal.sidestep -8.6109,41.1496 -9.1393,38.7223 --vehicle truck --height 3.8
  sidestep route portugal.sidestep --pairs trips.csv > routed.csv)"};

inline constexpr CommandHelp table_help{"Print durations and distances between points as CSV", R"(Example:
  sidestep table portugal.sidestep depots.csv customers.csv --vehicle truck > table.csv)"};

inline constexpr CommandHelp verify_help{"Check a dataset, and its routes against plain Dijkstra", R"(Example:
  sidestep verify portugal.sidestep --queries 1000)"};

inline constexpr CommandHelp info_help{"Show a dataset's sizes, bounds, vehicles and labels", R"(Example:
  sidestep info portugal.sidestep)"};

inline constexpr CommandHelp profile_command_help{"Print a built-in profile, to copy and edit", R"(Example:
  sidestep profile car > van.toml
  sidestep serve portugal.osm.pbf --profile van.toml)"};

}  // namespace sidestep
