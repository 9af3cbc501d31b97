#include "dataset/graph/road_time_zone.hpp"

#include <algorithm>
#include <array>

namespace sidestep {
namespace {

/// A zone takes long to find, so each thread remembers those of recent places.
std::uint16_t zone_number_at(Coordinate place, Site site) {
    struct Known {
        Coordinate place;
        Country country;
        std::optional<std::uint16_t> zone;
    };
    constexpr unsigned slot_bits = 10;
    thread_local std::array<Known, 1U << slot_bits> recent;

    const Country country = site.countries[0] == site.countries[1] ? site.countries[0] : Country{};
    const std::uint32_t hash = static_cast<std::uint32_t>(place.x) * 0x9E37'79B1U +
                               static_cast<std::uint32_t>(place.y) * 0x85EB'CA6BU;
    Known& known = recent[hash >> (32 - slot_bits)];
    if (!known.zone || known.place != place || known.country != country)
        known = {place, country, TimeZone::at(place, country.code()).number()};
    return known.zone.value_or(0);
}

}  // namespace

TimeZone time_zone_of(const Graph& graph, RoadId road, Coordinate place) {
    return TimeZone::numbered(zone_number_at(place, graph.site_of(road)));
}

/// The borders of zones are coarse, so all roads of a country in a square of 3 km share one.
std::uint16_t pace_zone_of(const Graph& graph, RoadId road) {
    const auto middle_of_square = [](std::int64_t value, std::int64_t max) {
        constexpr std::int64_t side = 1 << 18;
        return static_cast<std::int32_t>(std::clamp((value & -side) + side / 2, -max, max));
    };
    const Coordinate point = graph.points_of(road).front();
    return zone_number_at({middle_of_square(point.x, half_turn), middle_of_square(point.y, half_turn / 2)},
                          graph.site_of(road));
}

}  // namespace sidestep
