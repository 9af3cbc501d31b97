#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "router/api/api.hpp"
#include "router/api/request/options.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// What the URL's suffix asks for.
enum class Format : std::uint8_t { json, geojson, mvt };

/// A call to a service, parsed, and checked as far as all services agree.
struct Request {
    /// The dataset that has the URL's vehicle.
    const Engine& engine;
    const RequestLimits& limits;
    const Deadline& deadline;
    Format format;
    /// The last part of the path, decoded and without its suffix: the coordinates, or `tile(1,2,3)`.
    std::string subject;
    Options options;
    /// From the vehicle and `rule_options`.
    Rules rules;
    /// From the coordinates and `stop_options`.
    std::vector<Stop> stops;

    const Graph& graph() const { return engine.graph(); }
    const Catalog& catalog() const { return engine.catalog(); }
    Query query(const Penalties* penalties = nullptr) const { return {engine, rules, penalties, deadline}; }
};

}  // namespace sidestep
