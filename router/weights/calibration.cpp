#include "router/weights/calibration.hpp"

#include <tbb/parallel_for.h>

#include <cmath>

#include "base/util/error.hpp"
#include "base/util/strings.hpp"

namespace sidestep {
namespace {

template <class Key>
double factor_in(const std::map<Key, double>& factors, const Key& key) {
    const auto found = factors.find(key);
    return found != factors.end() ? found->second : 1;
}

/// The ticks that a node takes at the vehicle's limit there, or 0 if it has none.
double ticks_at_limit(const Graph& graph, NodeId node, const Catalog& catalog) {
    const unsigned kmh =
        graph.metric_limits.empty() ? 0 : graph.metric_limits[index(graph.node_paces[index(node)])];
    return kmh == 0
               ? 0
               : std::ceil(3.6 * to_metres(graph.nodes[index(node)].length) / kmh * catalog.ticks_per_second);
}

/// `own` with `lost` ticks added to its duration, at the same ratio of weight to duration. A gain ends at
/// `least`.
NodeWeights delayed(Cost own, double lost, double least) {
    if (!own.is_finite() || own.duration == 0) return {own.weight, own.duration};
    const double duration = std::max(std::min<double>(least, own.duration), own.duration + lost);
    return {whole_ticks(own.weight * duration / own.duration), whole_ticks(duration)};
}

}  // namespace

Calibration::Area Calibration::area_of(const Graph& graph, RoadId road) {
    const auto points = graph.points_of(road);
    const Coordinate middle = points[points.size() / 2];
    constexpr double units_per_side = 100'000;
    return {static_cast<int>(std::floor(middle.x / units_per_side)),
            static_cast<int>(std::floor(middle.y / units_per_side))};
}

std::size_t Calibration::kind_of(const Way& way) {
    return way.is_link && HourlyPaces::is_fast(way.road_class) ? kind_names.size() - 1
                                                               : index(way.road_class);
}

bool Calibration::applies_to(const Graph& graph, NodeId node) {
    const TravelMode mode = graph.way_of(node).mode[index(graph.direction_of(node))];
    return mode != TravelMode::ferry && mode != TravelMode::train;
}

double Calibration::slowdown_of(const Graph& graph, RoadId road) const {
    double by_way = 1;
    if (!ways.empty())
        for_ways_of(graph, road,
                    [&](OsmId way, double share) { by_way += share * (1 / factor_in(ways, way) - 1); });
    return by_way / factor_in(kinds, kind_of(graph[graph[road].way])) /
           factor_in(areas, area_of(graph, road));
}

double Calibration::slowdown_of(std::size_t kind, Area area, OsmId way) const {
    return 1 / (factor_in(kinds, kind) * factor_in(areas, area) * factor_in(ways, way));
}

double Calibration::slowdown_in(std::size_t hour_of_week, bool on_fast_roads) const {
    const std::vector<double>& of_day = hours[kind_of_day(hour_of_week)][on_fast_roads ? 1 : 0];
    return of_day.empty() ? 1 : 1 / of_day[hour_of_week % 24];
}

std::optional<HourlyPaces> Calibration::hourly_paces() const {
    HourlyPaces paces;
    bool differs = false;
    for (std::size_t group = 0; group < paces.factors.size(); ++group)
        for (std::size_t hour = 0; hour < HourlyPaces::hours_per_week; ++hour) {
            paces.factors[group][hour] = std::lround(HourlyPaces::usual * slowdown_in(hour, group == 1));
            differs = differs || paces.factors[group][hour] != HourlyPaces::usual;
        }
    return differs ? std::optional{paces} : std::nullopt;
}

std::vector<MetricWeights> Calibration::weights_for(const Dataset& extracted) const {
    const Catalog& catalog = extracted.catalog();
    const bool means_first =
        metric.empty() || metric == Metric{}.name || catalog.gaps.contains(Gap::metric_names);
    const std::size_t learned =
        means_first ? 0 : catalog.find_metric(metric).value_or(catalog.metrics.size());
    if (learned >= catalog.time_metric_count())
        throw Error{
            "the calibration is for the metric {}, which the profile {} does not have; calibrate again, or "
            "clear it with `sidestep contract --no-calibration`",
            text::quoted(metric), text::printable(catalog.profile)};

    std::vector<MetricWeights> all(catalog.time_metric_count());
    for (std::size_t number = 0; number < all.size(); ++number) {
        const Graph own = extracted.extracted_graph(number);
        const bool is_learned = catalog.base_of(number) == learned;
        const Graph base = is_learned ? own : extracted.extracted_graph(learned);
        // Other metrics take only delays: that the calibrated vehicles beat their profile says nothing of
        // other vehicles.
        const auto lost = [&](Duration duration, double slowdown) {
            return duration * (is_learned ? slowdown - 1 : std::max(0.0, slowdown - 1));
        };
        MetricWeights& weights = all[number];
        weights.node_weights.resize(own.nodes.size());
        tbb::parallel_for(std::size_t{0}, own.nodes.size(), [&](std::size_t at) {
            const auto node = id_at<NodeId>(at);
            const double slowdown = applies_to(base, node) ? slowdown_of(base, base.road_of(node)) : 1;
            weights.node_weights[at] = delayed(own[node].cost, lost(base[node].cost.duration, slowdown),
                                               ticks_at_limit(own, node, catalog));
        });
        for (std::size_t at = 0; at < own.turn_costs.size(); ++at) {
            const TurnCost& turn = own.turn_costs[at];
            const double more = lost(junction_part_of(base.turn_costs[at].duration, catalog), junction_delay);
            weights.turn_costs.push_back(
                {whole_ticks(turn.weight + more), whole_ticks(turn.duration + more), turn.labels});
        }
        weights.hourly_paces = hourly_paces();
    }
    return all;
}

std::vector<MetricWeights> stored_calibration_weights(const Dataset& extracted) {
    if (extracted.calibration().empty())
        return std::vector<MetricWeights>(extracted.catalog().time_metric_count());
    return Calibration::parse(extracted.calibration(), "the dataset's calibration").weights_for(extracted);
}

}  // namespace sidestep
