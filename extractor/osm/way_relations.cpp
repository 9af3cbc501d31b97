#include "extractor/osm/way_relations.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/time/holidays.hpp"
#include "base/util/strings.hpp"
#include "extractor/osm/ferry_lines.hpp"
#include "extractor/osm/holiday_regions.hpp"
#include "profiles/profile.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {
namespace {

using NodeLine = std::vector<OsmId>;

std::optional<WayRelation> relation_of_tags(Tags tags, const Profile& profile, UnreadTags& unread) {
    using enum WayRelation::Kind;
    if (value_of(tags, "boundary") == "administrative") {
        for (const char* key : {"ISO3166-1:alpha2", "ISO3166-1"})
            if (const auto country = parse_country(value_of(tags, key))) return WayRelation{border, *country};
        if (const std::string_view code = value_of(tags, "ISO3166-2"); has_regional_holidays(code))
            return WayRelation{.kind = region, .tags = std::string{code}};
    }
    const std::string_view type = value_of(tags, "type");
    if (type == "route" && is_ferry(tags))
        return WayRelation{.kind = ferry, .reading = profile.read_way(tags, unread), .tags = pack_tags(tags)};
    if (type != "multipolygon") return std::nullopt;
    std::vector<Tag> as_way{tags.begin(), tags.end()};
    as_way.emplace_back("area", "yes");
    UnreadTags ignored;
    auto reading = profile.read_way(as_way, ignored);
    if (!reading || !reading->way.is_startpoint) return std::nullopt;
    return WayRelation{.kind = area, .reading = std::move(reading)};
}

class MemberBatch : public OsmBatch {
public:
    /// `wanted` is sorted.
    MemberBatch(std::span<const OsmId> wanted, MemberWays& members) : wanted_{wanted}, members_{members} {}

    void add_way(OsmId id, std::span<const OsmId> nodes, Tags tags) override {
        if (std::ranges::binary_search(wanted_, id)) found_[id] = MemberWay::of(nodes, tags);
    }
    void commit() override {
        for (auto& [id, way] : found_) members_[id] = std::move(way);
    }

private:
    std::span<const OsmId> wanted_;
    MemberWays& members_;
    MemberWays found_;
};

void read_members(std::span<const WayRelation> relations, OsmFile& file, const RoadMap& map,
                  MemberWays& members, Progress& progress) {
    std::vector<OsmId> wanted;
    for (const WayRelation& relation : relations)
        for (const auto* ways : {&relation.outer_ways, &relation.inner_ways})
            for (const OsmId id : *ways)
                if ((relation.kind != WayRelation::Kind::ferry || map.find_way(id) == nullptr) &&
                    members.try_emplace(id).second)
                    wanted.push_back(id);
    std::ranges::sort(wanted);
    if (!wanted.empty())
        file.read_members([&] { return std::make_unique<MemberBatch>(wanted, members); }, progress);
}

/// Joins ways end to end, and calls `take(NodeLine)` for each ring that closes. Returns whether every way is
/// in one.
bool join_into_rings(std::span<const OsmId> ways, const MemberWays& members, auto&& take) {
    std::unordered_multimap<OsmId, std::size_t> by_end;
    std::vector<bool> is_taken(ways.size());
    for (std::size_t way = 0; way < ways.size(); ++way)
        if (const NodeLine& nodes = members.at(ways[way]).nodes; !nodes.empty())
            by_end.insert({{nodes.front(), way}, {nodes.back(), way}});
    const auto first_free_at = [&](OsmId end) {
        std::size_t first = ways.size();
        for (auto [entry, last] = by_end.equal_range(end); entry != last; ++entry)
            if (!is_taken[entry->second]) first = std::min(first, entry->second);
        return first;
    };
    bool is_whole = true;
    for (std::size_t start = 0; start < ways.size(); ++start) {
        if (is_taken[start]) continue;
        is_taken[start] = true;
        NodeLine ring = members.at(ways[start]).nodes;
        while (!ring.empty() && !is_ring(ring)) {
            const std::size_t next = first_free_at(ring.back());
            if (next == ways.size()) break;
            is_taken[next] = true;
            const NodeLine& nodes = members.at(ways[next]).nodes;
            if (nodes.front() == ring.back())
                ring.insert(ring.end(), nodes.begin() + 1, nodes.end());
            else
                ring.insert(ring.end(), nodes.rbegin() + 1, nodes.rend());
        }
        is_whole = is_whole && is_ring(ring);
        if (is_ring(ring)) take(ring);
    }
    return is_whole;
}

void add_rings(const WayRelation& relation, const MemberWays& members, WayTable& table, RoadMap& map) {
    const bool is_area = relation.kind == WayRelation::Kind::area;
    std::vector<MapRing> rings;
    MapWay outline{};
    bool is_whole = true;
    for (const bool is_inner : {false, true}) {
        if (is_inner && rings.empty()) return;
        is_whole &= join_into_rings(is_inner ? relation.inner_ways : relation.outer_ways, members,
                                    [&](const NodeLine& ring) {
                                        if (is_area)
                                            outline = table.add_way(MapWay::made, ring, *relation.reading);
                                        rings.push_back({is_area ? outline.first_ref : table.add_refs(ring),
                                                         static_cast<std::uint32_t>(ring.size()), is_inner});
                                    });
    }
    if (relation.kind == WayRelation::Kind::border)
        map.borders.push_back({relation.country, std::move(rings), is_whole});
    // A missing ring may be a building, so an incomplete square keeps only its outline.
    else if (is_whole && is_area)
        map.areas.push_back({std::move(rings), outline});
    else if (is_whole)
        map.regions.push_back({relation.tags, std::move(rings)});
}

}  // namespace

MemberWay MemberWay::of(std::span<const OsmId> nodes, Tags tags) {
    MemberWay way{.tags = pack_tags(tags)};
    std::unique_copy(nodes.begin(), nodes.end(), std::back_inserter(way.nodes));
    return way;
}

bool is_ferry(Tags tags) { return text::is_one_of(value_of(tags, "route"), {"ferry", "shuttle_train"}); }

std::optional<WayRelation> read_way_relation(std::span<const OsmMember> members, Tags tags,
                                             const Profile& profile, UnreadTags& unread) {
    auto relation = relation_of_tags(tags, profile, unread);
    if (!relation) return std::nullopt;
    for (const OsmMember& member : members) {
        if (member.kind != OsmMember::Kind::way) continue;
        if (member.role == "inner") relation->inner_ways.push_back(member.id);
        if (text::is_one_of(member.role, {"", "outer", "forward", "backward"}))
            relation->outer_ways.push_back(member.id);
    }
    return relation;
}

void add_way_relations(std::vector<WayRelation> relations, MemberWays members, const Profile& profile,
                       OsmFile& file, WayTable& table, RoadMap& map, Progress& progress) {
    if (!needs_holiday_regions(map))
        std::erase_if(relations,
                      [](const WayRelation& relation) { return relation.kind == WayRelation::Kind::region; });
    read_members(relations, file, map, members, progress);
    add_ferry_lines(relations, members, profile, table, map);
    for (const WayRelation& relation : relations)
        if (relation.kind != WayRelation::Kind::ferry) add_rings(relation, members, table, map);
}

}  // namespace sidestep
