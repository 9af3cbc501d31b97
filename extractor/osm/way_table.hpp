#pragma once

#include <map>

#include "core/util/packer.hpp"
#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// How many directions of ways have each scoped ban.
using BanCounts = std::map<ScopedBan, std::uint64_t>;

/// Whether a line of nodes encloses something.
inline bool is_ring(std::span<const OsmId> nodes) {
    return nodes.size() > 3 && nodes.front() == nodes.back();
}

/// Adds ways to a `RoadMap`, and keeps their nodes as OSM ids until vertices are numbered.
class WayTable {
public:
    explicit WayTable(RoadMap& map) : map_{map} {}

    MapWay add_way(OsmId id, std::span<const OsmId> nodes, const WayReading& reading);
    /// Returns the position that the first of `nodes` will have in `RoadMap::refs`.
    std::uint64_t add_refs(std::span<const OsmId> nodes);

    const BanCounts& ban_counts() const { return ban_counts_; }
    /// Stores the texts in the map, and returns the OSM id of each ref.
    PackedArray<OsmId> finish() &&;

private:
    WayId intern_way(const WayReading& reading);

    RoadMap& map_;
    Packer<OsmId> osm_refs_;
    Interner<TextId, std::string> texts_;
    BanCounts ban_counts_;
};

}  // namespace sidestep
