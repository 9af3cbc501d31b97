#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "router/api/request/request.hpp"

namespace sidestep {

enum class LineFormat : std::uint8_t { polyline, polyline6, geojson };
enum class Overview : std::uint8_t { simplified, full, omitted };

/// What a leg tells of each of its segments.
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

/// How much of a route a request wants to see.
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
