#pragma once

#include <span>
#include <vector>

#include "core/geo/polygon.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// The land and waters of a country, or of a part of one.
struct CountryOutline {
    Region region;
    Territory territory;
    /// The state to which a dependency, such as Gibraltar, belongs. Otherwise the territory's own country.
    Country sovereign;
};

/// Outlines, with a grid that lists those near each place.
class CountryOutlines {
public:
    /// The built-in outlines, which are simplified.
    static const CountryOutlines& of_world();

    explicit CountryOutlines(std::vector<CountryOutline> outlines);

    std::span<const CountryOutline> all() const { return outlines_; }
    /// The first outline that contains `place`, or null.
    const CountryOutline* at(Coordinate place) const;

private:
    std::vector<CountryOutline> outlines_;
    std::vector<std::vector<std::uint32_t>> cells_;
};

}  // namespace sidestep
