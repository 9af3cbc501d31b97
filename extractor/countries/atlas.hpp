#pragma once

#include <vector>

#include "extractor/countries/outlines.hpp"
#include "profiles/rules/country_rules.hpp"

namespace sidestep {

/// The closed rings of a country's boundary relation.
struct MappedCountry {
    Country country;
    std::vector<Polygon> polygons;
    /// Whether the map has all of the boundary, so that a place outside it is in another country.
    bool is_whole;
};

/// Tells the territory of a place: from the profile if it fixes one, else from the map's own borders, else
/// from the built-in outlines. Safe to share between threads.
class Atlas {
public:
    /// `rules` must outlive this.
    explicit Atlas(const CountryRules& rules, const std::vector<MappedCountry>& mapped = {});

    Territory at(Coordinate place) const { return rules_.overridden(fixed_ ? *fixed_ : look_up(place)); }

private:
    Territory look_up(Coordinate place) const;

    const CountryRules& rules_;
    std::optional<Territory> fixed_;
    CountryOutlines mapped_;
    std::vector<Country> wholly_mapped_;
};

}  // namespace sidestep
