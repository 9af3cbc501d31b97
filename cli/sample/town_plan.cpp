#include "cli/sample/town_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace sidestep {
namespace {

/// A Catmull-Rom curve through `points`.
std::vector<PlanPoint> curve_through(const std::vector<PlanPoint>& points) {
    constexpr int steps = 8;
    std::vector<PlanPoint> curve;
    for (std::size_t at = 0; at + 1 < points.size(); ++at)
        for (int step = 0; step < steps; ++step) {
            const double t = static_cast<double>(step) / steps;
            const auto along = [&](double PlanPoint::*axis) {
                const double a = points[at == 0 ? 0 : at - 1].*axis, b = points[at].*axis;
                const double c = points[at + 1].*axis, d = points[std::min(at + 2, points.size() - 1)].*axis;
                return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
            };
            curve.emplace_back(along(&PlanPoint::first), along(&PlanPoint::second));
        }
    curve.push_back(points.back());
    return curve;
}

double metres_between(const PlanPoint& a, const PlanPoint& b) {
    return std::hypot(b.first - a.first, b.second - a.second);
}

/// Lays out a street that leaves `curve` to the left at point `at`. It is perpendicular to a long chord of
/// the curve, so that neighbouring streets do not cross in a bend.
std::vector<PlanPoint> side_street(const std::vector<PlanPoint>& curve, std::size_t at, double block_length,
                                   int blocks) {
    constexpr std::size_t half_chord = 9;
    const PlanPoint& behind = curve[at - std::min(at, half_chord)];
    const PlanPoint& ahead = curve[std::min(at + half_chord, curve.size() - 1)];
    const double scale = block_length / metres_between(behind, ahead);
    std::vector<PlanPoint> street;
    for (int block = 0; block <= blocks; ++block)
        street.emplace_back(curve[at].first - block * scale * (ahead.second - behind.second),
                            curve[at].second + block * scale * (ahead.first - behind.first));
    return street;
}

}  // namespace

Coordinate TownPlan::coordinate_of(const PlanPoint& point) {
    const auto [east, north] = point;
    const double inland = std::max(0.0, north - 900);
    const double x = east + inland * inland / 13'000 + 55 * std::sin(north / 430 + east / 900);
    const double y =
        north - inland * inland / 17'000 - east / 9 + 60 * std::sin(east / 520) + 20 * std::sin(north / 260);
    return Coordinate::from_degrees(-30 + x / 85'180, 40 + y / metres_per_degree);
}

void TownPlan::way(const std::vector<PlanPoint>& points, const TownTags& tags) {
    ways_ += fmt::format(R"(<way id="{}">)", ++way_count_);
    for (const auto& [east, north] : points) {
        const auto [node, is_new] = ids_.try_emplace({std::round(east), std::round(north)}, ids_.size() + 1);
        const Coordinate place = coordinate_of(node->first);
        if (is_new)
            nodes_ += fmt::format("<node id=\"{}\" lon=\"{:.7f}\" lat=\"{:.7f}\"/>\n", node->second,
                                  place.lon(), place.lat());
        ways_ += fmt::format(R"(<nd ref="{}"/>)", node->second);
    }
    for (const auto& [key, value] : tags) ways_ += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
    ways_ += "</way>\n";
}

std::vector<PlanPoint> TownPlan::road(std::string_view kind, std::string_view name,
                                      const std::vector<PlanPoint>& points, TownTags tags) {
    tags.insert(tags.end(), {{"highway", kind}, {"name", name}});
    return curve(points, tags);
}

std::vector<PlanPoint> TownPlan::curve(const std::vector<PlanPoint>& points, const TownTags& tags) {
    std::vector<PlanPoint> all = curve_through(points);
    way(all, tags);
    return all;
}

void TownPlan::houses(const std::vector<PlanPoint>& main_road, std::size_t first, std::size_t last,
                      int blocks) {
    std::vector<std::vector<PlanPoint>> streets;
    for (std::size_t at = first; at <= last; ++at) {
        if (!streets.empty() && metres_between(streets.back().front(), main_road[at]) < 85) continue;
        const double swell = std::sin(std::numbers::pi * static_cast<double>(at - first + 1) /
                                      static_cast<double>(last - first + 2));
        const double depth = std::abs(blocks) * swell + static_cast<double>(at * 7 % 5) / 4;
        streets.push_back(
            side_street(main_road, at, std::copysign(88, blocks), std::max(1, static_cast<int>(depth))));
        lane(streets.back());
    }
    for (std::size_t block = 1; block <= static_cast<std::size_t>(std::abs(blocks)); ++block) {
        std::vector<PlanPoint> back_lane;
        for (std::size_t at = 0; at < streets.size(); ++at) {
            const bool is_joined = block < streets[at].size() && (at + 3 * block) % 8 != 0;
            is_joined ? back_lane.push_back(streets[at][block]) : lane(std::exchange(back_lane, {}));
        }
        lane(back_lane);
    }
}

void TownPlan::street(std::string_view kind, std::string_view name, PlanPoint from, PlanPoint to) {
    std::vector<PlanPoint> points{from};
    while (from != to) {
        (from.first < to.first ? from.first : from.second) += 100;
        points.push_back(from);
    }
    way(points, {{"highway", kind}, {"name", name}});
}

void TownPlan::roundabout(std::string_view name, PlanPoint centre) {
    std::vector<PlanPoint> ring;
    for (int step = 0; step <= 12; ++step)
        ring.emplace_back(centre.first + 40 * std::cos(step * std::numbers::pi / 6),
                          centre.second + 40 * std::sin(step * std::numbers::pi / 6));
    way(ring, {{"highway", "primary"}, {"junction", "roundabout"}, {"name", name}});
}

std::string TownPlan::xml() const {
    return fmt::format("<osm version=\"0.6\">\n{}{}</osm>\n", nodes_, ways_);
}

void TownPlan::lane(const std::vector<PlanPoint>& points) {
    static constexpr std::array firsts{"Alder",  "Barley", "Clover", "Dove", "Fern",  "Gorse",
                                       "Hazel",  "Ivy",    "Kiln",   "Lark", "Maple", "Oyster",
                                       "Plover", "Reed",   "Sloe",   "Teal", "Wren"};
    static constexpr std::array seconds{"Row",  "Lane", "Way",  "Close", "Walk",  "Rise",
                                        "Hill", "End",  "Mews", "Road",  "Street"};
    if (points.size() < 2) return;
    const std::string name =
        fmt::format("{} {}", firsts[way_count_ % firsts.size()], seconds[way_count_ % seconds.size()]);
    way(points, {{"highway", "residential"}, {"name", name}});
}

}  // namespace sidestep
