#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// A request's penalties, worked out for its dataset: each area becomes the parts of roads that it closes.
class RequestPenalties {
public:
    /// Whether a stop may lie in an area, as the point of a trace may.
    enum class StopsInside : bool { refused, accepted };

    /// `parameters` must outlive this. Throws `NoRoute` for a refused stop.
    RequestPenalties(const BaseParameters& request, const PenaltyParameters& parameters,
                     StopsInside stops_inside = StopsInside::refused);

    /// Null if the request has no penalties.
    const Penalties* penalties() const { return penalties_.empty() ? nullptr : &penalties_; }

    /// Throws `NoRoute` if a stop lies in an area.
    void refuse_stops_inside(const BaseParameters& request) const;
    bool is_inside(Coordinate point) const { return penalties_.area && penalties_.area->contains(point); }
    /// As `snap_many`, for places outside the areas that are not unwanted. It looks at a few thousand
    /// segments at most.
    std::vector<Waypoint> snap_outside_areas(
        const Query& query, const Stop& stop, std::size_t count,
        const std::function<bool(const Waypoint&)>& is_unwanted = {}) const;
    /// Returns `waypoint` if it lies in no area, and else snaps its stop to the nearest road outside them.
    /// Returns nullopt if no such road is near.
    std::optional<Waypoint> outside_areas(const Query& query, Waypoint waypoint) const;
    /// Snaps the stop, and applies `outside_areas`.
    std::optional<Waypoint> snap_stop(const Query& query, const Stop& stop) const;
    /// Applies `outside_areas` to the waypoint of each stop, in place. Throws `NoRoute` where it fails.
    void move_outside_areas(const BaseParameters& request, std::vector<Waypoint>& waypoints) const;

private:
    RequestError inside_error(std::string_view what, std::size_t stop, Coordinate point) const;

    const std::vector<std::vector<Polygon>>& areas_;
    Penalties penalties_;
};

}  // namespace sidestep
