#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/util/error.hpp"

namespace sidestep {

/// The values of `code` in an error reply. They are OSRM's.
namespace error_code {
inline constexpr std::string_view invalid_url = "InvalidUrl";
inline constexpr std::string_view invalid_service = "InvalidService";
inline constexpr std::string_view invalid_version = "InvalidVersion";
/// A request that cannot be parsed, or names an option that the service lacks.
inline constexpr std::string_view invalid_query = "InvalidQuery";
/// Options and coordinates that do not fit together.
inline constexpr std::string_view invalid_options = "InvalidOptions";
/// A value that is well-formed, but unknown or out of range.
inline constexpr std::string_view invalid_value = "InvalidValue";
inline constexpr std::string_view too_big = "TooBig";
inline constexpr std::string_view no_segment = "NoSegment";
inline constexpr std::string_view no_route = "NoRoute";
inline constexpr std::string_view no_trips = "NoTrips";
inline constexpr std::string_view no_match = "NoMatch";
}  // namespace error_code

/// Thrown to refuse a request. Over HTTP it becomes a reply with status 400.
struct RequestError : Error {
    /// `reply_code` must be static text.
    template <class... Args>
    RequestError(std::string_view reply_code, fmt::format_string<Args...> message, Args&&... args)
        : Error{message, std::forward<Args>(args)...}, code{reply_code} {}

    RequestError blaming(std::vector<std::size_t> indices) && {
        coordinates = std::move(indices);
        return std::move(*this);
    }

    std::string_view code;
    /// The indices of the coordinates that cause the error, if some do.
    std::vector<std::size_t> coordinates;
    /// For `NoRoute` and `NoTrips`: the rules whose lifting gives a route.
    std::vector<std::string> blocked_by;
};

/// The values of `code` in a warning.
namespace warning_code {
inline constexpr std::string_view implausible_size = "ImplausibleSize";
inline constexpr std::string_view far_from_road = "FarFromRoad";
inline constexpr std::string_view moved_stop = "MovedStop";
inline constexpr std::string_view unserved_stop = "UnservedStop";
inline constexpr std::string_view area_off_map = "AreaOffMap";
inline constexpr std::string_view repeated_option = "RepeatedOption";
inline constexpr std::string_view metric_not_prepared = "MetricNotPrepared";
inline constexpr std::string_view unknown_language = "UnknownLanguage";
inline constexpr std::string_view vague_name = "VagueName";
inline constexpr std::string_view no_effect = "NoEffect";
inline constexpr std::string_view violation = "Violation";
inline constexpr std::string_view trace_gap = "TraceGap";
}  // namespace warning_code

/// Something in a request that can be answered, but is probably not what was meant.
struct Warning {
    /// Static text.
    std::string_view code;
    std::string message;
    /// The index of the coordinate that is to blame, if one is.
    std::optional<std::size_t> coordinate;
    /// For `MovedStop`: the metres from its nearest road to where it is served. For `TraceGap`: the
    /// metres across it.
    std::optional<double> distance;
};

}  // namespace sidestep
