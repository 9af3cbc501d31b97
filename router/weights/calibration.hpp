#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "dataset/dataset.hpp"

namespace sidestep {

/// How real speeds compare with a profile's. Each number is a factor on the speed, and the factors that apply
/// to a road multiply. A calibration holds no ids of a dataset, so it applies to a newer map too.
struct Calibration {
    /// A square of the map, by its south-west corner in hundredths of a degree.
    using Area = std::pair<int, int>;
    /// The names of the road classes, and then of the ramps of motorways and trunk roads.
    static constexpr auto kind_names = [] {
        std::array<std::string_view, index(RoadClass::steps) + 2> names;
        for (std::size_t kind = 0; kind + 1 < names.size(); ++kind)
            names[kind] = name_of(id_at<RoadClass>(kind));
        names.back() = "ramp";
        return names;
    }();
    /// Monday to Friday, and the weekend.
    static constexpr std::size_t kinds_of_day = 2;

    static Area area_of(const Graph& graph, RoadId road);
    static std::size_t kind_of(const Way& way);
    static constexpr std::size_t kind_of_day(std::size_t hour_of_week) {
        return hour_of_week / 24 < 5 ? 0 : 1;
    }
    /// Whether a calibration changes the node's speed. It leaves ferries and trains alone.
    static bool applies_to(const Graph& graph, NodeId node);
    /// The part of a turn's duration that `junction_delay` scales. The rest is a U-turn, a border or a ferry.
    static Duration junction_part_of(Duration turn, const Catalog& catalog) {
        return std::min(turn, 15 * catalog.ticks_per_second);
    }
    /// Calls `visit(OsmId, double share)` for each OSM way of a road, with its share of the road's segments.
    static void for_ways_of(const Graph& graph, RoadId road, auto&& visit);

    /// The metric whose speeds the factors apply to.
    std::string metric;
    /// Seconds that the vehicles lose for each second of the profile's delays at signals and turns.
    double junction_delay = 1;
    /// Speed factors by `kind_of` a road, by square of the map and by OSM way. A missing key means 1.
    std::map<std::size_t, double> kinds;
    std::map<Area, double> areas;
    std::map<OsmId, double> ways;
    /// 24 speed factors by local hour, for each kind of day and each value of `HourlyPaces::is_fast`. An
    /// empty list means 1.
    std::array<std::array<std::vector<double>, 2>, kinds_of_day> hours;

    /// Reads the TOML of docs/calibration.md. Throws `Error` with `name` and the line.
    static Calibration parse(std::string_view text, const std::string& name);
    std::string to_text() const;
    /// Throws `Error`, with `name`, for an area that seems to have its latitude first.
    void refuse_swapped_areas(const Box& map, std::string_view name) const;

    /// The factor on a road's duration, leaving out the hour: the inverse of its speed factors.
    double slowdown_of(const Graph& graph, RoadId road) const;
    double slowdown_of(std::size_t kind, Area area, OsmId way) const;
    /// The factor on durations in an hour of the week.
    double slowdown_in(std::size_t hour_of_week, bool on_fast_roads) const;
    /// The hours' factors on durations, or nullopt if all are 1.
    std::optional<HourlyPaces> hourly_paces() const;
    /// The calibrated weights of each time metric of `extracted`. In the other metrics, each road and turn
    /// takes the same extra seconds as in the calibration's own, but never gets faster. No road is lifted
    /// over `Graph::metric_limits`. Throws `Error` if the dataset lacks that metric.
    std::vector<MetricWeights> weights_for(const Dataset& extracted) const;
};

/// `weights_for` of the calibration that the hierarchy of `extracted` was made with. If there is none, the
/// weights change nothing.
std::vector<MetricWeights> stored_calibration_weights(const Dataset& extracted);

void Calibration::for_ways_of(const Graph& graph, RoadId road, auto&& visit) {
    const ItemRange range = graph.way_run_ranges[index(road)];
    const double segments = graph.points_of(road).size() - 1;
    for (std::uint64_t at = range.first; at < range.first + range.count; ++at) {
        const WayRun run = graph.way_runs[at];
        const double end =
            at + 1 < range.first + range.count ? graph.way_runs[at + 1].first_segment : segments;
        visit(run.way, (end - run.first_segment) / segments);
    }
}

}  // namespace sidestep
