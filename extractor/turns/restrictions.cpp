#include "extractor/turns/restrictions.hpp"

#include <algorithm>
#include <cmath>

namespace sidestep {
namespace {

using SegmentPath = std::vector<DirectedSegmentId>;

/// Finds the directed segments that a restriction relation's members stand for.
class RestrictionTracer {
public:
    RestrictionTracer(const RoadMap& map, const WaySegments& segments) : map_{map}, segments_{segments} {}

    /// Every path from one of the restriction's `from` ways, over its via, onto one of its `to` ways.
    std::vector<SegmentPath> paths_of(const MapRestriction& restriction) const {
        std::vector<SegmentPath> paths;
        for (const OsmId from : restriction.from_ways)
            for (const OsmId to : restriction.to_ways) {
                std::vector<SegmentPath> found = paths_between(from, restriction, to);
                const auto fits_sign = [&](const SegmentPath& path) { return fits(restriction.sign, path); };
                // A way that passes through the via instead of ending there offers several turns, and the
                // sign picks among them. Going straight along one way is no U-turn, even if no other turn is
                // open.
                if (from == to) keep_preferred(found, fits_sign);
                std::erase_if(found, [&](const SegmentPath& path) { return !is_open(path); });
                keep_preferred(found, fits_sign);
                paths.insert(paths.end(), found.begin(), found.end());
            }
        return paths;
    }

    /// The reason why a restriction has no paths, for the report.
    std::string_view fault_of(const MapRestriction& restriction) const {
        const bool lacks_via = restriction.via_ways.empty() && restriction.via_nodes.size() != 1;
        if (restriction.from_ways.empty() || restriction.to_ways.empty() || lacks_via)
            return "lacks a from, via or to";
        for (const auto* ways : {&restriction.from_ways, &restriction.via_ways, &restriction.to_ways})
            if (std::ranges::any_of(
                    *ways, [&](OsmId way) { return segments_along(way, Direction::forward).empty(); }))
                return "names a way that is missing or no road of this profile";
        return paths_between(restriction.from_ways[0], restriction, restriction.to_ways[0]).empty()
                   ? "its members do not join up"
                   : "runs against a one-way";
    }

private:
    static void keep_preferred(std::vector<SegmentPath>& paths, auto&& is_preferred) {
        if (std::ranges::any_of(paths, is_preferred))
            std::erase_if(paths, [&](const SegmentPath& path) { return !is_preferred(path); });
    }

    bool is_open(const SegmentPath& path) const {
        return std::ranges::all_of(path, [&](DirectedSegmentId segment) {
            return map_.tables.attributes[segments_[segment].attributes]
                .directions[index(direction_of(segment))]
                .is_open();
        });
    }

    /// The directed segments of an OSM way, in the order of travel. Empty if the way is not a road.
    SegmentPath segments_along(OsmId id, Direction direction) const {
        const MapWay* way = map_.find_way(id);
        if (way == nullptr) return {};
        const auto number = static_cast<std::uint32_t>(way - map_.ways.data());
        SegmentPath along;
        for (auto at = std::ranges::lower_bound(segments_.all, number, {}, &WaySegment::map_way);
             at != segments_.all.end() && at->map_way == number; ++at)
            along.push_back(directed_segment(at - segments_.all.begin(), direction));
        if (direction == Direction::backward) std::ranges::reverse(along);
        return along;
    }

    SegmentPath both_directions_of(OsmId way) const {
        SegmentPath along = segments_along(way, Direction::forward);
        for (const DirectedSegmentId segment : segments_along(way, Direction::backward))
            along.push_back(segment);
        return along;
    }

    /// Appends the whole of `way` if it continues from the end of `path`, and returns whether it did.
    bool extend_by_way(SegmentPath& path, OsmId way) const {
        const std::size_t size = path.size();
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            const SegmentPath along = segments_along(way, direction);
            for (const DirectedSegmentId segment : along)
                if (segments_.start_of(segment) == segments_.end_of(path.back())) path.push_back(segment);
            if (!along.empty() && path.size() == size + along.size()) return true;
            path.resize(size);
        }
        return false;
    }

    /// Extends `path` over the via node or via ways, which may be listed in any order. Returns whether they
    /// join up.
    bool extend_over_via(SegmentPath& path, const MapRestriction& restriction) const {
        if (restriction.via_ways.empty())
            return restriction.via_nodes.size() == 1 &&
                   map_.osm_ids[index(segments_.end_of(path.back()))] == restriction.via_nodes.front();
        for (std::vector<OsmId> left = restriction.via_ways; !left.empty();) {
            const auto way = std::ranges::find_if(left, [&](OsmId id) { return extend_by_way(path, id); });
            if (way == left.end()) return false;
            left.erase(way);
        }
        return true;
    }

    std::vector<SegmentPath> paths_between(OsmId from, const MapRestriction& restriction, OsmId to) const {
        std::vector<SegmentPath> paths;
        const SegmentPath exits = both_directions_of(to);
        for (const DirectedSegmentId entry : both_directions_of(from)) {
            SegmentPath path{entry};
            if (!extend_over_via(path, restriction)) continue;
            for (const DirectedSegmentId exit : exits)
                if (segments_.start_of(exit) == segments_.end_of(path.back()))
                    paths.emplace_back(path).push_back(exit);
        }
        return paths;
    }

    double first_segment_bearing(DirectedSegmentId segment) const {
        return bearing(map_.location_of(segments_.start_of(segment)),
                       map_.location_of(segments_.vertex_of(segment, 1)));
    }

    bool fits(SignedTurn sign, const SegmentPath& path) const {
        const bool goes_back = path.back() == reversed(path.front());
        const double arrival = std::fmod(first_segment_bearing(reversed(path.front())) + 180, 360);
        const double angle = turn_angle(arrival, first_segment_bearing(path.back()));
        switch (sign) {
            case SignedTurn::left: return !goes_back && angle < -20;
            case SignedTurn::right: return !goes_back && angle > 20;
            case SignedTurn::straight: return !goes_back && std::abs(angle) < 60;
            case SignedTurn::back: return goes_back || std::abs(angle) > 135;
            default: return true;
        }
    }

    const RoadMap& map_;
    const WaySegments& segments_;
};

}  // namespace

std::vector<RestrictionPath> trace_restrictions(const RoadMap& map, const WaySegments& segments,
                                                ExtractionReport& report) {
    const RestrictionTracer tracer{map, segments};
    std::vector<RestrictionPath> restricted;
    UnreadTally faults;
    for (const MapRestriction& restriction : map.restrictions) {
        std::vector<SegmentPath> paths = tracer.paths_of(restriction);
        ++(paths.empty() ? report.broken_restrictions : report.restrictions);
        if (paths.empty())
            faults.add(std::array{Tag{"restriction", tracer.fault_of(restriction)}}, "relation",
                       restriction.id);
        for (SegmentPath& path : paths) restricted.push_back({std::move(path), restriction.rules});
    }
    report.restriction_faults = faults.most_frequent_first();
    return restricted;
}

}  // namespace sidestep
