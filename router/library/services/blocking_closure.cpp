#include "router/library/services/blocking_closure.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/util/strings.hpp"
#include "dataset/graph/road_time_zone.hpp"
#include "router/weights/traffic/congestion.hpp"

namespace sidestep {
namespace {

/// The end of the closure on a segment, in words, if it has one.
std::string ending_of(const CheckedRequest& request, const TravelledSegment& segment, SpeedSource source) {
    if (!request.road_state) return "";
    const Graph& graph = request.graph();
    const UtcTime time = request.rules.time ? request.rules.time->moment : request.now;
    std::optional<UtcTime> end;
    for (const RoadSpeed& row : items_with_key(request.road_state->works()->rows(),
                                               graph.original(segment.node), &RoadSpeed::node)) {
        if (!row.is_closure() || row.source != source || row.until <= time) continue;
        if (!row.is_dated()) return "";
        end = std::min(row.until, end.value_or(row.until));
    }
    if (!end || end == UtcTime::max()) return "";
    return " until " +
           iso_time_text(
               *end, time_zone_of(graph, graph.road_of(segment.node), segment.from).period_at(*end).offset);
}

std::string closure_on(const CheckedRequest& request, const Graph& graph, const TravelledSegment& segment) {
    const std::string_view name = graph[graph.way_of(segment.node).name];
    const OsmId way = graph.way_run_at(graph.road_of(segment.node), segment.number).way;
    const std::string id =
        way != 0 ? fmt::format("way {}", way)
                 : fmt::format("the road from node {} to {}", segment.from_osm_id, segment.to_osm_id);
    const SpeedSource source = source_of(graph, segment);
    return fmt::format("{} is closed{} by the traffic file {}",
                       name.empty() ? id : fmt::format("{} ({})", text::printable(name), id),
                       ending_of(request, segment, source),
                       text::quoted(request.engine->source_names()[source]));
}

}  // namespace

std::optional<CheckedRequest> without_closures(const CheckedRequest& request) {
    if (!request.roads || (!request.road_state && request.graph().traffic.empty())) return std::nullopt;
    CheckedRequest open = request;
    open.set_engine(request.roads->lifted().without_closures(*request.deadline));
    open.roads = nullptr;
    open.road_state = nullptr;
    if (open.rules.time && open.rules.time->is_implied) open.rules.time.reset();
    return open;
}

RequestError closure_error(const CheckedRequest& request, const Route& open_route) {
    constexpr std::size_t max_named = 3;
    const Graph& graph = request.engine->strictest().graph();
    std::vector<std::string> closures;
    for (const Path& path : open_route)
        for (std::size_t at = 0; at < path.nodes.size() && closures.size() < max_named; ++at)
            for_segments_of(graph, part_of(graph, path, at), [&](const TravelledSegment& segment) {
                if (segment.cost.is_finite() || closures.size() == max_named) return;
                if (std::string closure = closure_on(request, graph, segment);
                    std::ranges::count(closures, closure) == 0)
                    closures.push_back(std::move(closure));
            });
    if (closures.empty()) closures.emplace_back("a road on the way is closed by a traffic file");
    RequestError error{error_code::no_route, "No route found between the points: {}.",
                       fmt::join(closures, "; ")};
    error.blocked_by.emplace_back("traffic");
    return error;
}

}  // namespace sidestep
