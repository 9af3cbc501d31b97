#pragma once

#include "router/api/request/request.hpp"

namespace sidestep {

inline constexpr Option discourage_option{
    .name = "discourage",
    .kind = Option::Kind::words,
    .description = "`toll` or `toll:3`: the weight of such roads counts 5 times, or as given.",
    .min = 1,
    .max = 1'000};
inline constexpr Option avoid_area_option{
    .name = "avoid_area",
    .kind = Option::Kind::shape,
    .description = "Never enters this polygon: `lon,lat,lon,lat,…` or GeoJSON. Two points make a box.",
    .min = -360,
    .max = 360};

/// Reads `avoid_area_option` and `discourage_option`. Throws `RequestError`.
PenaltyParameters read_penalties(const Request& request);

}  // namespace sidestep
