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

    /// 0 for a service whose URL has something else in place of coordinates: see `Request::subject`.
    std::size_t min_coordinates = 2;
    /// The limit on the number of coordinates. Null if the service takes exactly `min_coordinates`.
    std::size_t RequestLimits::*max_coordinates = &RequestLimits::waypoints;
    /// The service's own options. Every service also takes `rule_options`, and `stop_options` if it takes
    /// coordinates.
    std::vector<Option> options;

    /// The formats of the reply. The first is the default.
    std::vector<Format> formats{Format::json, Format::geojson};
    /// The schema of the reply in `Format::json`, then those of any unshared objects in it.
    std::vector<Schema> schemas;

    /// Whether a short request takes a millisecond or so, and need not queue with the heavy ones.
    bool is_quick = false;
    /// Writes `reply.body`, and `reply.rest` if that is only its beginning, or throws `RequestError`.
    void (*answer)(const Request& request, Reply& reply) = nullptr;
};

}  // namespace sidestep
