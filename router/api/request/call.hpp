#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/util/deadline.hpp"

namespace sidestep {

/// The most that one request may ask for.
struct RequestLimits {
    std::size_t waypoints = 5'000;
    std::size_t table_cells = 25'000'000;
    /// Of coordinates, of sources and of destinations, each.
    std::size_t table_points = 100'000;
    std::size_t trip_stops = 1'000;
    std::size_t trace_points = 20'000;
    std::size_t nearest_results = 1'000;
    std::size_t area_points = 100'000;
    std::size_t isochrone_minutes = 600;
};

/// A request, with no trace of the socket that it came from.
struct Call {
    /// Path and query, as sent.
    std::string_view target;
    bool is_post = false;
    std::string_view body;
    const Deadline& deadline = Deadline::never();
};

struct Reply {
    unsigned status = 200;
    /// These three refer to static text. `service` and `code` label metrics and logs.
    std::string_view content_type = "application/json; charset=UTF-8";
    std::string_view service = "other";
    std::string_view code = "Ok";
    std::string body;
};

}  // namespace sidestep
