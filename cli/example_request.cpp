#include "cli/example_request.hpp"

#include <fmt/core.h>

#include "cli/values.hpp"

namespace sidestep {
namespace {

/// Roads that are near in the graph are near on the map, so the trip stays short even on a continent.
std::array<Coordinate, 2> example_ends(const Graph& graph, std::size_t attempt) {
    const std::size_t roads = graph.roads.size();
    const std::size_t first = (roads / 3 + attempt * (roads / 11 + 1)) % roads;
    const std::size_t second = (first + (std::min<std::size_t>(roads / 3, 20'000) >> attempt)) % roads;
    return {graph.points_of(id_at<RoadId>(first)).front(), graph.points_of(id_at<RoadId>(second)).back()};
}

std::string example_options(const Catalog& catalog) {
    std::string options;
    for (const char* label : {"toll", "ferry", "steps"})
        if (catalog.find_label(label)) options += (options.empty() ? "?avoid=" : ",") + std::string{label};
    return options;
}

}  // namespace

std::string example_request(const Api& api, std::optional<std::array<Coordinate, 2>> ends) {
    constexpr std::size_t attempts = 12;
    const Engine& engine = *api.engines()[0];
    Reply reply;
    for (const std::string& options : {example_options(engine.catalog()), std::string{}})
        for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
            const auto [from, to] = ends.value_or(example_ends(engine.graph(), attempt));
            std::string target = fmt::format("/route/v1/{}/{:.4f},{:.4f};{:.4f},{:.4f}.geojson{}",
                                             url_word(engine.catalog().vehicles[0].name), from.lon(),
                                             from.lat(), to.lon(), to.lat(), options);
            api.answer({.target = target}, reply);
            if (reply.status == 200) return target;
        }
    return "/info";
}

}  // namespace sidestep
