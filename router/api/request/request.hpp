#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "router/api/request/call.hpp"
#include "router/api/request/options.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// What the URL's suffix asks for.
enum class Format : std::uint8_t { json, geojson, mvt };

/// A call to a plugin: the parameters that every service takes, and the rest of the call still as text.
struct Request : BaseParameters {
    const RequestLimits& limits;
    Format format;
    /// The last part of the path, decoded and without its suffix: the coordinates, or `tile(1,2,3)`.
    std::string subject;
    Options options;
};

}  // namespace sidestep
