#pragma once

#include <optional>
#include <vector>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// A request's penalties, worked out for its dataset: each area becomes the parts of roads that it closes.
class RequestPenalties {
public:
    /// `parameters` must outlive this. Throws `NoRoute` if a stop lies in an area.
    RequestPenalties(const BaseParameters& request, const PenaltyParameters& parameters);

    /// Null if the request has no penalties.
    const Penalties* penalties() const { return penalties_.empty() ? nullptr : &penalties_; }

    /// Throws `NoRoute` if a stop lies in an area.
    void refuse_stops_inside(const BaseParameters& request) const;
    bool is_inside(Coordinate point) const { return region_ && region_->contains(point); }
    /// Returns `waypoint` if it lies in no area, and else snaps its stop to the nearest road outside them.
    /// Returns nullopt if no such road is near.
    std::optional<Waypoint> outside_areas(const Query& query, Waypoint waypoint) const;
    /// Applies `outside_areas` to the waypoint of each stop, in place. Throws `NoRoute` where it fails.
    void move_outside_areas(const BaseParameters& request, std::vector<Waypoint>& waypoints) const;

private:
    RequestError inside_error(std::string_view what, std::size_t stop, Coordinate point) const;

    const std::vector<std::vector<Polygon>>& areas_;
    /// The union of the areas.
    std::optional<Region> region_;
    Penalties penalties_;
};

}  // namespace sidestep
