#include "extractor/countries/atlas.hpp"

#include <algorithm>

namespace sidestep {
namespace {

Territory territory_of(Country country) {
    for (const CountryOutline& outline : CountryOutlines::of_world().all())
        if (outline.territory.country == country) return outline.territory;
    return {country};
}

/// Smaller outlines come first, so that a dependency wins over a state whose boundary takes it in.
std::vector<CountryOutline> outlines_of(const std::vector<MappedCountry>& mapped) {
    std::vector<CountryOutline> outlines;
    outlines.reserve(mapped.size());
    for (const MappedCountry& one : mapped)
        outlines.push_back({Region{one.polygons}, territory_of(one.country), one.country});
    std::ranges::stable_sort(outlines, {}, [](const CountryOutline& outline) {
        double area = 0;
        for (const Box& box : outline.region.boxes())
            area += (1.0 * box.max.x - box.min.x) * (box.max.y - box.min.y);
        return area;
    });
    return outlines;
}

/// The territory of the nearest other built-in outline, looked for up to about 7 km away.
std::optional<Territory> neighbour_of(const CountryOutline& own, Coordinate place) {
    for (std::int64_t step = 10'000; step <= 640'000; step *= 2)
        for (const std::int64_t north : {std::int64_t{0}, step, -step})
            for (const std::int64_t east : {std::int64_t{0}, step, -step}) {
                const CountryOutline* other = CountryOutlines::of_world().at(
                    {static_cast<std::int32_t>(std::clamp(place.x + east, -half_turn, half_turn)),
                     static_cast<std::int32_t>(std::clamp(place.y + north, -half_turn / 2, half_turn / 2))});
                if (other != nullptr && other->territory.country != own.territory.country)
                    return other->territory;
            }
    return std::nullopt;
}

}  // namespace

Atlas::Atlas(const CountryRules& rules, const std::vector<MappedCountry>& mapped)
    : rules_{rules}, mapped_{outlines_of(mapped)} {
    if (const auto country = rules.fixed_country()) fixed_ = territory_of(*country);
    for (const MappedCountry& one : mapped)
        if (one.is_whole) wholly_mapped_.push_back(one.country);
}

Territory Atlas::look_up(Coordinate place) const {
    const CountryOutline* built_in = CountryOutlines::of_world().at(place);
    if (const CountryOutline* own = mapped_.at(place)) {
        const bool is_part_of_it = built_in != nullptr && built_in->sovereign == own->territory.country;
        return is_part_of_it ? built_in->territory : own->territory;
    }
    if (built_in == nullptr) return {};
    if (std::ranges::count(wholly_mapped_, built_in->territory.country) == 0) return built_in->territory;
    return neighbour_of(*built_in, place).value_or(built_in->territory);
}

}  // namespace sidestep
