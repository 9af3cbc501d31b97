#include "router/library/services/stop_warnings.hpp"

#include <algorithm>

#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

constexpr std::size_t max_stop_warnings = 100;

LabelChoice all_but_access_bans(const Catalog& catalog) {
    LabelChoice labels;
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        labels[label] = !catalog.labels[label].is_access_ban;
    return labels;
}

}  // namespace

RuleFreeRoads::RuleFreeRoads(const CheckedRequest& request)
    : graph_{request.engine->dataset().extracted_graph(0)},
      query_{*request.engine,
             {request.catalog(),
              request.rules.vehicle,
              {},
              all_but_access_bans(request.catalog()),
              {},
              {},
              request.rules.time}} {}

std::optional<Waypoint> RuleFreeRoads::nearest(const Stop& stop) const {
    return snap(graph_, query_.rules, stop);
}

double RuleFreeRoads::metres_moved(const Waypoint& served) const {
    const std::optional<Waypoint> usual = nearest(served.stop);
    if (!usual || usual->location == served.location) return 0;
    // The small components are those of the preset, whose own labels may be what cuts the road off.
    for (const Role role : {Role::via, Role::source, Role::target})
        if (const auto connected = move_off_small_component(graph_, query_.rules, *usual, role);
            connected && connected->location == served.location &&
            extent_of(query_, *usual, role) < extent_of(query_, *connected, role))
            return 0;
    return metres_between(usual->location, served.location);
}

bool is_far_from_stop(const Waypoint& waypoint) {
    constexpr double far_metres = 1000;
    return waypoint.metres > far_metres && !std::isfinite(waypoint.stop.radius);
}

void warn_of_far_stops(std::vector<Warning>& warnings, std::span<const Waypoint> waypoints) {
    for (std::size_t at = 0; at < waypoints.size() && warnings.size() < max_stop_warnings; ++at)
        if (is_far_from_stop(waypoints[at]))
            warnings.push_back(
                {warning_code::far_from_road,
                 fmt::format("Coordinate {} is {:.1f} km from the nearest road that the request can use.", at,
                             waypoints[at].metres / 1000),
                 at});
}

void warn_of_stops(std::vector<Warning>& warnings, const CheckedRequest& request,
                   std::span<const Waypoint> served) {
    // The other side of a street, or the corner that it meets, is no move.
    constexpr double min_metres = 10;
    warn_of_far_stops(warnings, served);
    std::optional<RuleFreeRoads> roads;
    std::vector<std::pair<double, std::size_t>> moves;
    for (std::size_t stop = 0; stop < served.size(); ++stop) {
        if (served[stop].is_on_nearest_road || served[stop].is_unserved) continue;
        if (const double metres = (roads ? *roads : roads.emplace(request)).metres_moved(served[stop]);
            metres >= min_metres)
            moves.emplace_back(metres, stop);
    }
    std::ranges::stable_sort(moves, std::greater{}, [](const auto& move) { return move.first; });
    moves.resize(std::min(moves.size(), max_stop_warnings));
    for (const auto& [metres, stop] : moves)
        warnings.push_back({warning_code::moved_stop,
                            fmt::format("Coordinate {} is served {:.0f} m from its nearest road, which the "
                                        "request's rules close or cut off.",
                                        stop, metres),
                            stop, metres});
    for (std::size_t stop = 0; stop < served.size() && warnings.size() < 2 * max_stop_warnings; ++stop)
        if (const double gap = served[stop].gap.value_or(0); gap > max_extra_metres)
            warnings.push_back(
                {warning_code::moved_stop,
                 fmt::format("No road near coordinate {} leads both there and away, so the route "
                             "arrives on one road and goes on from another, {:.0f} m away.",
                             stop, gap),
                 stop, gap});
}

void warn_of_service_at_ends(CheckedRequest& request, std::size_t first, std::size_t last) {
    const std::size_t stop = request.stops[first].service_time > 0 ? first : last;
    if (request.stops[stop].service_time > 0)
        request.warnings.push_back(
            {warning_code::no_effect,
             fmt::format("The service time of coordinate {} is not counted, because the route begins when it "
                         "leaves the first stop and ends when it reaches the last.",
                         stop),
             stop});
}

}  // namespace sidestep
