#pragma once

#include <cstdint>
#include <string>

#include "router/api/request/call.hpp"
#include "router/api/request/options.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

struct Languages;

/// The format of a reply, which the URL's suffix chooses.
enum class Format : std::uint8_t { json, geojson, mvt };

/// `option` with the default that it has for a reply in `format`.
constexpr Option option_in(Format format, Option option) {
    if (format == Format::geojson && !option.geojson_default.empty())
        option.default_value = option.geojson_default;
    return option;
}

/// A call to a plugin: the parameters that every service takes, and the rest of the call still as text.
struct Request : BaseParameters {
    const RequestLimits& limits;
    Format format;
    /// The last part of the path, decoded and without its suffix: the coordinates, or `tile(1,2,3)`.
    std::string subject;
    Options options;
    /// Null in a request that can have no sentences.
    const Languages* languages = nullptr;
};

}  // namespace sidestep
