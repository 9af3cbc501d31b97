#pragma once

#include <map>
#include <optional>
#include <vector>

#include "extractor/osm/osm_file.hpp"
#include "extractor/osm/way_table.hpp"

namespace sidestep {

class Profile;

/// A relation of ways that matters for routing: the boundary of a country or region, a square, or a ferry's
/// line.
struct WayRelation {
    enum class Kind : std::uint8_t { border, region, area, ferry };

    Kind kind;
    /// Set only for a border.
    Country country;
    /// The relation's tags, read as a way's. Set for an area, and for a line that some vehicle may use.
    std::optional<WayReading> reading;
    /// A line's packed tags, or a region's ISO 3166-2 code.
    std::string tags;
    /// A line lists its ways in `outer_ways`.
    std::vector<OsmId> outer_ways;
    std::vector<OsmId> inner_ways;
};

/// A way as the file has it, for a relation.
struct MemberWay {
    static MemberWay of(std::span<const OsmId> nodes, Tags tags);

    /// Empty if the file lacks the way.
    std::vector<OsmId> nodes;
    /// The tags, packed.
    std::string tags;
};

using MemberWays = std::map<OsmId, MemberWay>;

bool is_ferry(Tags tags);

std::optional<WayRelation> read_way_relation(std::span<const OsmMember> members, Tags tags,
                                             const Profile& profile, UnreadTags& unread);

/// Adds the relations to the map's areas, boundaries and ferries. `members` has the ways that are known
/// already. Others may take another pass over the file's ways. The map's ways must be sorted.
void add_way_relations(std::vector<WayRelation> relations, MemberWays members, const Profile& profile,
                       OsmFile& file, WayTable& table, RoadMap& map, Progress& progress);

}  // namespace sidestep
