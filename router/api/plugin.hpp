#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "router/api/request/options.hpp"
#include "router/api/request/request.hpp"
#include "router/api/schema.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// A service as HTTP offers it: its options, the schema of its reply, and a function that reads the
/// parameters, calls the service and writes the result.
struct Plugin {
    /// The first part of the URL.
    std::string_view name;
    std::string_view description;

    /// 0 for a service that has something else in their place: see `Request::subject`.
    std::size_t min_coordinates = 2;
    /// Null if it takes no more than the fewest.
    std::size_t RequestLimits::*max_coordinates = &RequestLimits::waypoints;
    /// Beyond `rule_options`, which every service takes, and `stop_options`, for each that takes coordinates.
    std::vector<Option> options;

    /// What it can answer in. The first is the default.
    std::vector<Format> formats{Format::json, Format::geojson};
    /// Its reply in `Format::json`, then any objects of its own that this names.
    std::vector<Schema> schemas;

    /// Whether a short request takes a millisecond or so, and need not queue with the heavy ones.
    bool is_quick = false;
    /// Writes `reply.body`, or throws `RequestError`.
    void (*answer)(const Request& request, Reply& reply) = nullptr;
};

}  // namespace sidestep
