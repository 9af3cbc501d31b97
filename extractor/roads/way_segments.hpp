#pragma once

#include <span>
#include <vector>

#include "extractor/osm/road_map.hpp"
#include "extractor/roads/zones.hpp"

namespace sidestep {

/// A part of one way that meets no other between its ends, which differ. Its vertices are all present.
struct Stretch {
    std::uint64_t first_ref;
    std::uint32_t ref_count;
    /// Its way's position in `RoadMap::ways`.
    std::uint32_t map_way;
    MannerId manner;
    WayId way;
};

/// One direction of a stretch.
enum class ShankId : std::uint32_t {};

constexpr ShankId shank_of(std::size_t stretch, Direction direction) {
    return id_at<ShankId>(2 * stretch + index(direction));
}
constexpr std::size_t stretch_of(ShankId shank) { return index(shank) / 2; }
constexpr Direction direction_of(ShankId shank) { return id_at<Direction>(index(shank) % 2); }
constexpr ShankId reversed(ShankId shank) { return id_at<ShankId>(index(shank) ^ 1U); }

/// A map's ways, cut wherever they meet, lack a node, or pass a node that a reading or a restriction names.
struct Stretches {
    /// In the order of their ways, and along each.
    std::vector<Stretch> all;
    /// For each shank, the one that goes on from its end as the same road, or `none`.
    std::vector<ShankId> next;
    /// `RoadMap::refs`.
    std::span<const VertexId> refs;

    const Stretch& operator[](ShankId shank) const { return all[stretch_of(shank)]; }
    /// The vertex that lies `steps` along it.
    VertexId vertex_of(ShankId shank, std::uint32_t steps) const {
        const Stretch& stretch = (*this)[shank];
        const bool is_forward = direction_of(shank) == Direction::forward;
        return refs[stretch.first_ref + (is_forward ? steps : stretch.ref_count - 1 - steps)];
    }
    VertexId start_of(ShankId shank) const { return vertex_of(shank, 0); }
    VertexId end_of(ShankId shank) const { return start_of(reversed(shank)); }
};

/// Also settles what depends on location, adding to the map's tables: the speed that a `duration` implies,
/// the labels of zones and the driving side.
Stretches cut_into_stretches(RoadMap& map, const Profile& profile, std::span<const Zone> zones);

}  // namespace sidestep
