#include "router/api/request/route_options.hpp"

#include <algorithm>
#include <functional>

namespace sidestep {

RouteParameters read_route_parameters(const Request& request) {
    enum class Choice : std::uint8_t { as_profile, yes, no };
    const auto choice = request.options.choice<Choice>(continue_straight_option);
    return {choice == Choice::as_profile ? std::nullopt : std::optional{choice == Choice::yes},
            read_penalties(request)};
}

std::vector<std::size_t> read_leg_ends(const Request& request) {
    auto ends = request.options.indices(waypoints_option, request.stops.size());
    if (ends.front() != 0 || ends.back() + 1 != request.stops.size() ||
        std::ranges::adjacent_find(ends, std::greater_equal{}) != ends.end())
        throw RequestError{error_code::invalid_value,
                           "Option waypoints must rise from the first coordinate, 0, to the last, {}.",
                           request.stops.size() - 1};
    return ends;
}

}  // namespace sidestep
