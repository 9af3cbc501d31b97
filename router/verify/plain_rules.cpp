#include "router/verify/plain_rules.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "base/util/arrays.hpp"

namespace sidestep {
namespace {

/// A vehicle that is exactly at a limit fits, even if its size is a sum of decimals.
constexpr double rounding_error = 1e-9;

/// The fractions of the way from `a` to `b` between which the segment lies in a convex, anticlockwise
/// polygon, by Cyrus-Beck clipping.
std::optional<std::pair<double, double>> clip_to(const std::vector<Coordinate>& area, Coordinate a,
                                                 Coordinate b) {
    double enters = 0;
    double leaves = 1;
    for (std::size_t at = 0; at < area.size(); ++at) {
        const Coordinate corner = area[at];
        const Coordinate next = area[(at + 1) % area.size()];
        const auto depth = [&](std::int64_t east, double y) {
            return static_cast<double>(units_east(corner, next)) * (y - corner.y) -
                   static_cast<double>(next.y - corner.y) * static_cast<double>(east);
        };
        const std::int64_t east = units_east(area[0], a) - units_east(area[0], corner);
        const double depth_a = depth(east, a.y);
        const double depth_b = depth(east + units_east(a, b), b.y);
        if (depth_a < 0 && depth_b < 0) return std::nullopt;
        if (depth_a < 0) enters = std::max(enters, depth_a / (depth_a - depth_b));
        if (depth_b < 0) leaves = std::min(leaves, depth_a / (depth_a - depth_b));
    }
    if (enters > leaves) return std::nullopt;
    return std::pair{enters, leaves};
}

/// The cost between two offsets at an even pace. The cost up to each offset is rounded down.
Cost at_even_pace(Cost whole, Length from, Length to) {
    if (!whole.is_finite() || whole.length == 0) return whole;
    const auto up_to = [&](std::uint64_t amount, Length offset) {
        return static_cast<std::uint32_t>(amount * offset / whole.length);
    };
    return {up_to(whole.weight, to) - up_to(whole.weight, from),
            up_to(whole.duration, to) - up_to(whole.duration, from), to - from};
}

/// The cost between two offsets of a node, segment by segment where a traffic file changed its speed.
Cost cost_without_penalties(const Graph& graph, NodeId node, Length from, Length to) {
    const auto segments = graph.traffic_on(node).segments;
    if (segments.empty()) return at_even_pace(graph[node].cost, from, to);
    Cost total;
    Length end = 0;
    for (const SegmentCost& segment : segments) {
        const Length start = std::exchange(end, end + segment.cost.length);
        if (start == end && from <= start && end <= to)
            total = total + segment.cost;
        else if (from < end && start < to)
            total =
                total + at_even_pace(segment.cost, std::max(from, start) - start, std::min(to, end) - start);
    }
    if (graph.minimises_distance && total.is_finite()) total.weight = to - from;
    return total;
}

}  // namespace

PlainRules::PlainRules(const Catalog& catalog, const Graph& graph, const StatedRules& stated)
    : graph_{graph} {
    const Vehicle& preset = catalog.vehicles[stated.vehicle];
    const auto compare = [&](double asked, double usual) {
        if (asked != usual) bulk_ = std::max(bulk_, asked > usual ? Bulk::larger : Bulk::smaller);
    };
    for (const Dimension dimension : dimensions) compare(stated.size[dimension], preset.size[dimension]);
    for (unsigned trait = 0; trait < index(Trait::trailer); ++trait)
        compare(stated.load.hazmat.traits() >> trait & 1U, preset.load.hazmat.traits() >> trait & 1U);
    compare(stated.load.has_trailer ? 1 : 0, preset.load.has_trailer ? 1 : 0);
    find_effects(catalog, stated);
    if (!stated.avoid_area.empty()) find_closed_intervals(stated.avoid_area);
    if (!stated.avoid_ways.empty()) close_ways(stated.avoid_ways);
}

PlainRules::Effect PlainRules::effect_of_flag(std::size_t flag, const Catalog& catalog,
                                              const StatedRules& stated) {
    const Vehicle& vehicle = catalog.vehicles[stated.vehicle];
    Effect effect{vehicle.banned.has(flag) ? Use::never : Use::anywhere};
    const auto forbid = [&](bool but_at_ends, Exemption exemption) {
        effect.use = std::max(effect.use, but_at_ends ? Use::at_ends : Use::never);
        if (but_at_ends) effect.exemptions |= 1U << index(exemption);
    };
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        if (vehicle.label_flags[label].has(flag) &&
            (stated.avoid[label] || (vehicle.avoids[label] && !stated.allow[label])))
            forbid(catalog.labels[label].open_at_ends && !stated.avoid[label],
                   catalog.labels[label].exemption);
    for (const auto& [ban, its_flag] : catalog.scoped_bans) {
        if (its_flag != flag || (ban.vehicles & std::uint64_t{1} << stated.vehicle) == 0) continue;
        if (ban.towing != Towing::either && (ban.towing == Towing::with_trailer) != stated.load.has_trailer)
            continue;
        const bool is_too_large = stated.size[ban.dimension] > ban.max + rounding_error;
        if (ban.trait == Trait::long_wheelbase && is_too_large)
            forbid(ban.spares_destination, Exemption::hairpin);
        if (ban.trait == Trait::oversize && is_too_large)
            forbid(ban.spares_destination, Exemption::size_limit);
        if ((ban.trait == Trait::trailer && stated.load.has_trailer) ||
            (stated.load.hazmat.traits() >> index(ban.trait) & 1U) != 0)
            forbid(ban.spares_destination, Exemption::load);
    }
    for (const auto& [label, factor] : stated.discourage)
        if (vehicle.label_flags[label].has(flag)) effect.factor = std::max(effect.factor, factor);
    return effect;
}

void PlainRules::find_effects(const Catalog& catalog, const StatedRules& stated) {
    timed_bans_ = catalog.timed_speed_flag;
    Flags at_all_times;
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        for (const Exemption exemption : {Exemption::part_time_ban, Exemption::seasonal})
            if (stated.avoid[label] && catalog.labels[label].exemption == exemption)
                at_all_times |= catalog.vehicles[stated.vehicle].label_flags[label];
    for (const std::size_t flag : catalog.timed_flags.members())
        if (effect_of_flag(flag, catalog, stated).use != Use::anywhere) timed_bans_.add(flag);
    const Flags known = catalog.timed_flags | catalog.flags_of_bans([](const ScopedBan&) { return true; }) |
                        catalog.vehicles[stated.vehicle].flags_of(LabelChoice{}.set()) |
                        catalog.vehicles[stated.vehicle].banned;
    std::map<std::size_t, Effect> of_flag;
    for (const std::size_t flag : known.members()) {
        of_flag[flag] = effect_of_flag(flag, catalog, stated);
        useful_exemptions_ |= of_flag[flag].exemptions;
        if (stated.time && catalog.timed_flags.has(flag) && !at_all_times.has(flag))
            of_flag[flag] = {.factor = of_flag[flag].factor};
    }
    for (const Labels& labels : graph_.label_sets) {
        Effect& effect = effects_.emplace_back();
        for (const std::size_t flag : labels.flags().members())
            effect = {std::max(effect.use, of_flag[flag].use), std::max(effect.factor, of_flag[flag].factor),
                      effect.exemptions | of_flag[flag].exemptions};
        for (const Dimension dimension : dimensions) {
            const std::optional<double> limit = labels.limit(dimension);
            if (limit && stated.size[dimension] > *limit + rounding_error) effect.use = Use::never;
        }
    }
}

void PlainRules::find_closed_intervals(const std::vector<Coordinate>& area) {
    for (std::size_t number = 0; number < graph_.roads.size(); ++number) {
        const auto road = id_at<RoadId>(number);
        const auto points = graph_.points_of(road);
        double start = 0;
        for (std::size_t at = 1; at < points.size(); ++at) {
            const double length = length_between(points[at - 1], points[at]);
            if (const auto inside = clip_to(area, points[at - 1], points[at]))
                closed_[road].push_back(
                    {start + std::floor(inside->first * length), start + std::ceil(inside->second * length)});
            start += length;
        }
    }
}

/// A way's two ends stay open.
void PlainRules::close_ways(const std::vector<OsmId>& ways) {
    for (std::size_t number = 0; number < graph_.roads.size(); ++number) {
        const auto road = id_at<RoadId>(number);
        const auto points = graph_.points_of(road);
        for (std::uint32_t first = 0, end = 1; end < points.size(); ++end) {
            if (end + 1 < points.size() &&
                graph_.way_run_number(road, end) == graph_.way_run_number(road, first))
                continue;
            if (std::ranges::count(ways, graph_.way_run_at(road, first).way) > 0) {
                const double from = offset_of_point(graph_, road, first);
                const double to = offset_of_point(graph_, road, end);
                closed_[road].push_back(to - from < 2 ? Interval{from, to} : Interval{from + 1, to - 1});
            }
            first = end;
        }
    }
}

bool PlainRules::is_closed(NodeId node, Length from, Length to) const {
    const auto road = closed_.find(graph_.road_of(node));
    if (road == closed_.end()) return false;
    const double length = graph_[node].cost.length;
    return std::ranges::any_of(road->second, [&](Interval closed) {
        if (graph_.direction_of(node) == Direction::backward)
            closed = {length - closed.to, length - closed.from};
        return closed.from <= to && from <= closed.to;
    });
}

Cost PlainRules::with_factor(Cost cost, LabelsId labels) const {
    const double weight = cost.weight * effects_[index(labels)].factor;
    return weight < unreachable ? Cost{static_cast<Weight>(weight), cost.duration, cost.length} : no_way;
}

Cost PlainRules::cost_of(NodeId node, Length from, Length to) const {
    if (is_closed(node, from, to)) return no_way;
    return with_factor(cost_without_penalties(graph_, node, from, to), graph_[node].labels);
}

Cost PlainRules::cost_of(Turn turn) const {
    const TurnCost& cost = graph_[turn.cost];
    return with_factor({cost.weight, cost.duration}, cost.labels);
}

}  // namespace sidestep
