#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "router/api/request/request.hpp"

namespace sidestep {

/// The values of the option `geometries`.
enum class LineFormat : std::uint8_t { polyline, polyline6, geojson };
/// The values of the option `overview`.
enum class Overview : std::uint8_t { simplified, full, omitted };

/// The values that the option `annotations` asks for, for each segment of a leg.
struct Annotations {
    bool distance = false;
    bool duration = false;
    bool weight = false;
    bool speed = false;
    bool nodes = false;
    bool datasources = false;
    bool labels = false;

    bool any() const { return distance || duration || weight || speed || nodes || datasources || labels; }
};

/// The options that choose the detail and form of a route in a reply. Reading them throws `RequestError`.
struct RouteStyle {
    explicit RouteStyle(const Request& request);

    bool steps;
    LineFormat lines;
    Overview overview;
    Annotations annotations;
};

/// A service's own options, and those that `RouteStyle` reads: steps, geometries, overview, annotations.
std::vector<Option> with_route_style_options(std::initializer_list<Option> own);

}  // namespace sidestep
