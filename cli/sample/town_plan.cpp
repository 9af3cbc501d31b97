#include "cli/sample/town_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace sidestep {
namespace {

/// A Catmull-Rom curve through `spots`.
std::vector<Spot> curve_through(const std::vector<Spot>& spots) {
    constexpr int steps = 8;
    std::vector<Spot> curve;
    for (std::size_t at = 0; at + 1 < spots.size(); ++at)
        for (int step = 0; step < steps; ++step) {
            const double t = static_cast<double>(step) / steps;
            const auto along = [&](double Spot::*axis) {
                const double a = spots[at == 0 ? 0 : at - 1].*axis, b = spots[at].*axis;
                const double c = spots[at + 1].*axis, d = spots[std::min(at + 2, spots.size() - 1)].*axis;
                return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
            };
            curve.emplace_back(along(&Spot::first), along(&Spot::second));
        }
    curve.push_back(spots.back());
    return curve;
}

double metres_between(const Spot& a, const Spot& b) {
    return std::hypot(b.first - a.first, b.second - a.second);
}

/// Leaves `curve` to the left, square to its broad sweep, so that neighbours do not cross in a bend.
std::vector<Spot> side_street(const std::vector<Spot>& curve, std::size_t at, double block_length,
                              int blocks) {
    constexpr std::size_t sweep = 9;
    const Spot& behind = curve[at - std::min(at, sweep)];
    const Spot& ahead = curve[std::min(at + sweep, curve.size() - 1)];
    const double scale = block_length / metres_between(behind, ahead);
    std::vector<Spot> street;
    for (int block = 0; block <= blocks; ++block)
        street.emplace_back(curve[at].first - block * scale * (ahead.second - behind.second),
                            curve[at].second + block * scale * (ahead.first - behind.first));
    return street;
}

}  // namespace

Coordinate TownPlan::place_of(const Spot& spot) {
    const auto [east, north] = spot;
    const double inland = std::max(0.0, north - 900);
    const double x = east + inland * inland / 13'000 + 55 * std::sin(north / 430 + east / 900);
    const double y =
        north - inland * inland / 17'000 - east / 9 + 60 * std::sin(east / 520) + 20 * std::sin(north / 260);
    return Coordinate::from_degrees(-30 + x / 85'180, 40 + y / metres_per_degree);
}

void TownPlan::way(const std::vector<Spot>& spots, const TownTags& tags) {
    ways_ += fmt::format(R"(<way id="{}">)", ++way_count_);
    for (const auto& [east, north] : spots) {
        const auto [node, is_new] = ids_.try_emplace({std::round(east), std::round(north)}, ids_.size() + 1);
        const Coordinate place = place_of(node->first);
        if (is_new)
            nodes_ += fmt::format("<node id=\"{}\" lon=\"{:.7f}\" lat=\"{:.7f}\"/>\n", node->second,
                                  place.lon(), place.lat());
        ways_ += fmt::format(R"(<nd ref="{}"/>)", node->second);
    }
    for (const auto& [key, value] : tags) ways_ += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
    ways_ += "</way>\n";
}

std::vector<Spot> TownPlan::road(std::string_view kind, std::string_view name, const std::vector<Spot>& spots,
                                 TownTags tags) {
    tags.insert(tags.end(), {{"highway", kind}, {"name", name}});
    return curve(spots, tags);
}

std::vector<Spot> TownPlan::curve(const std::vector<Spot>& spots, const TownTags& tags) {
    std::vector<Spot> all = curve_through(spots);
    way(all, tags);
    return all;
}

void TownPlan::houses(const std::vector<Spot>& main_road, std::size_t first, std::size_t last, int blocks) {
    std::vector<std::vector<Spot>> streets;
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
        std::vector<Spot> back_lane;
        for (std::size_t at = 0; at < streets.size(); ++at) {
            const bool is_joined = block < streets[at].size() && (at + 3 * block) % 8 != 0;
            is_joined ? back_lane.push_back(streets[at][block]) : lane(std::exchange(back_lane, {}));
        }
        lane(back_lane);
    }
}

void TownPlan::street(std::string_view kind, std::string_view name, Spot from, Spot to) {
    std::vector<Spot> spots{from};
    while (from != to) {
        (from.first < to.first ? from.first : from.second) += 100;
        spots.push_back(from);
    }
    way(spots, {{"highway", kind}, {"name", name}});
}

void TownPlan::roundabout(std::string_view name, Spot centre) {
    std::vector<Spot> ring;
    for (int step = 0; step <= 12; ++step)
        ring.emplace_back(centre.first + 40 * std::cos(step * std::numbers::pi / 6),
                          centre.second + 40 * std::sin(step * std::numbers::pi / 6));
    way(ring, {{"highway", "primary"}, {"junction", "roundabout"}, {"name", name}});
}

std::string TownPlan::xml() const {
    return fmt::format("<osm version=\"0.6\">\n{}{}</osm>\n", nodes_, ways_);
}

void TownPlan::lane(const std::vector<Spot>& spots) {
    static constexpr std::array firsts{"Alder",  "Barley", "Clover", "Dove", "Fern",  "Gorse",
                                       "Hazel",  "Ivy",    "Kiln",   "Lark", "Maple", "Oyster",
                                       "Plover", "Reed",   "Sloe",   "Teal", "Wren"};
    static constexpr std::array seconds{"Row",  "Lane", "Way",  "Close", "Walk",  "Rise",
                                        "Hill", "End",  "Mews", "Road",  "Street"};
    if (spots.size() < 2) return;
    const std::string name =
        fmt::format("{} {}", firsts[way_count_ % firsts.size()], seconds[way_count_ % seconds.size()]);
    way(spots, {{"highway", "residential"}, {"name", name}});
}

}  // namespace sidestep
