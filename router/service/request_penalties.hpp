#pragma once

#include <optional>
#include <vector>

#include "core/geo/polygon.hpp"
#include "router/api/request/request.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

inline constexpr Option discourage_option{
    .name = "discourage",
    .kind = Option::Kind::words,
    .description = "`toll` or `toll:3`: the weight of such roads counts 5 times, or as given.",
    .least = 1,
    .most = 1'000};
inline constexpr Option avoid_area_option{
    .name = "avoid_area",
    .kind = Option::Kind::shape,
    .description = "Never enters this polygon: `lon,lat,lon,lat,…` or GeoJSON. Two points make a box.",
    .least = -360,
    .most = 360};

/// What a request asks for with `discourage_option` and `avoid_area_option`.
class Detours {
public:
    /// Throws `NoRoute` if a stop lies in an area.
    explicit Detours(const Request& request);

    /// Null if there are none.
    const Penalties* penalties() const { return penalties_.empty() ? nullptr : &penalties_; }

    /// The waypoint, or if it has snapped into an area, the nearest one outside. Nothing if none is near.
    std::optional<Waypoint> outside_areas(const Query& query, Waypoint waypoint) const;
    /// Does so in place, for one waypoint of each of the request's stops. Throws `NoRoute` where none is
    /// near.
    void move_outside_areas(const Request& request, std::vector<Waypoint>& waypoints) const;

private:
    bool is_inside(Coordinate point) const { return region_ && region_->contains(point); }
    RequestError inside_error(std::string_view what, std::size_t stop, Coordinate point) const;

    /// The polygons of each repeat of the option, and the union of them all.
    std::vector<std::vector<Polygon>> areas_;
    std::optional<Region> region_;
    Penalties penalties_;
};

}  // namespace sidestep
