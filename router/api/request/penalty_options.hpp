#pragma once

#include "router/api/request/request.hpp"

namespace sidestep {

inline constexpr Option discourage_option{
    .name = "discourage",
    .kind = Option::Kind::words,
    .description = "`toll` or `toll:3`: the weight of such roads counts 5 times, or as given.",
    .min = 1,
    .max = max_discourage_factor};
inline constexpr Option avoid_area_option{
    .name = "avoid_area",
    .kind = Option::Kind::shape,
    .description = "Never enters this polygon: `lon,lat,lon,lat,…` or GeoJSON. Two points make a box.",
    .min = -360,
    .max = 360};

/// Reads `avoid_area_option` and `discourage_option`. Throws `RequestError`.
PenaltyParameters read_penalties(const Request& request);
/// The same for a service that chooses no route by weight. It warns that `discourage` does nothing there.
PenaltyParameters read_avoided_areas(const Request& request);

}  // namespace sidestep
