#pragma once

#include <array>
#include <string_view>

#include "tests/support/sketch.hpp"

// Each target gives any bytes to one of our parsers. It throws unless they are read sensibly or refused
// cleanly.

namespace sidestep {

/// A path and query. A further line makes it a POST, with that body.
void fuzz_request(std::string_view input);
/// All that a client sends on one connection.
void fuzz_http(std::string_view input);
void fuzz_polyline(std::string_view input);
/// Lines of `key=value`.
void fuzz_tags(std::string_view input);
void fuzz_profile(std::string_view input);
void fuzz_speeds(std::string_view input);
/// The value of a `…:conditional` tag.
void fuzz_conditions(std::string_view input);
void fuzz_traces(std::string_view input);
void fuzz_calibration(std::string_view input);
/// A language file, or else one phrase.
void fuzz_language(std::string_view input);
void fuzz_zones(std::string_view input);
void fuzz_csv(std::string_view input);
/// A map file, of which our own code reads XML and its compression.
void fuzz_osm(std::string_view input);
/// Harm to do to a whole dataset, four bytes for each: what to do, where, and with which value.
void fuzz_dataset(std::string_view input);

struct FuzzTarget {
    /// Also that of its folder in `inputs/`.
    std::string_view name;
    void (*run)(std::string_view input);
};

inline constexpr std::array fuzz_targets{FuzzTarget{"request", fuzz_request},
                                         FuzzTarget{"http", fuzz_http},
                                         FuzzTarget{"polyline", fuzz_polyline},
                                         FuzzTarget{"tags", fuzz_tags},
                                         FuzzTarget{"profile", fuzz_profile},
                                         FuzzTarget{"speeds", fuzz_speeds},
                                         FuzzTarget{"zones", fuzz_zones},
                                         FuzzTarget{"dataset", fuzz_dataset},
                                         FuzzTarget{"csv", fuzz_csv},
                                         FuzzTarget{"osm", fuzz_osm},
                                         FuzzTarget{"conditions", fuzz_conditions},
                                         FuzzTarget{"traces", fuzz_traces},
                                         FuzzTarget{"calibration", fuzz_calibration},
                                         FuzzTarget{"language", fuzz_language}};

/// Throws `std::logic_error` unless `holds`.
void insist(bool holds, std::string_view promise);

/// A few roads of every awkward kind, within 0.01° north and east of 0,0.
const BuiltMap& fuzzed_map();

}  // namespace sidestep
