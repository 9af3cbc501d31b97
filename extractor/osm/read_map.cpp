#include "extractor/osm/read_map.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/util/error.hpp"
#include "base/util/unicode.hpp"
#include "extractor/countries/atlas.hpp"
#include "extractor/osm/holiday_regions.hpp"
#include "extractor/osm/maneuver_relation.hpp"
#include "extractor/osm/osm_file.hpp"
#include "extractor/osm/report.hpp"
#include "extractor/osm/vertex_finder.hpp"
#include "extractor/osm/way_relations.hpp"
#include "profiles/profile.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {
namespace {

SignedTurn sign_of(Tags tags) {
    for (const auto& [key, value] : tags) {
        if (!key.starts_with("restriction")) continue;
        if (value.find("_left_turn") != std::string_view::npos) return SignedTurn::left;
        if (value.find("_right_turn") != std::string_view::npos) return SignedTurn::right;
        if (value.find("_straight_on") != std::string_view::npos) return SignedTurn::straight;
        if (value.find("_u_turn") != std::string_view::npos) return SignedTurn::back;
    }
    return SignedTurn::unknown;
}

/// What a relation means for routing, which for most is nothing.
struct RelationReading {
    std::unique_ptr<WayRelation> of_ways;
    std::optional<ManeuverOverride> maneuver;
    std::optional<MapRestriction> restriction;

    bool is_empty() const { return !of_ways && !maneuver && !restriction; }
};

// Merged files can have an object twice. The later one counts, even if the profile has no use for it.

/// What the pass over ways collects.
struct WayPass {
    WayTable table;
    std::map<OsmId, RelationReading> relations;
    /// The ferries, even those that are closed by their own tags, since their lines may open them.
    MemberWays crossings;
    OsmId highest_road = std::numeric_limits<OsmId>::min();
};

/// For each vertex whose node occurs again in the file: the sizes of `RoadMap::tagged` and
/// `RoadMap::mini_roundabouts` before its last version. Its entries below those positions are stale.
using RepeatedNodes = std::unordered_map<VertexId, std::pair<std::size_t, std::size_t>>;

class WayBatch : public OsmBatch {
public:
    WayBatch(const Profile& profile, RoadMap& map, WayPass& pass, TagCensus& census)
        : profile_{profile}, map_{map}, pass_{pass}, census_{census} {}

    void add_way(OsmId id, std::span<const OsmId> nodes, Tags tags) override {
        census_.look_at(tags);
        UnreadTags unread;
        auto reading = profile_.read_way(tags, unread);
        unread_.add(unread, "way", id);
        if (nodes.empty()) reading.reset();
        if (is_ferry(tags) && !nodes.empty()) crossings_.emplace(ids_.size(), MemberWay::of(nodes, tags));
        ids_.emplace_back(id, reading.has_value());
        if (!reading) return;
        const std::size_t first_ref = refs_.size();
        std::unique_copy(nodes.begin(), nodes.end(), std::back_inserter(refs_));
        ways_.push_back({static_cast<std::uint32_t>(refs_.size() - first_ref), *std::move(reading)});
    }

    void add_relation(OsmId id, std::span<const OsmMember> members, Tags tags) override {
        UnreadTags unread;
        RelationReading reading{.maneuver = read_maneuver_relation(members, tags, unread)};
        if (auto relation = read_way_relation(members, tags, profile_, unread))
            reading.of_ways = std::make_unique<WayRelation>(*std::move(relation));
        MapRestriction restriction{
            .id = id, .sign = sign_of(tags), .readings = profile_.read_restriction(tags, unread)};
        unread_.add(unread, "relation", id);
        for (const OsmMember& member : members.first(restriction.readings.empty() ? 0 : members.size())) {
            const bool is_way = member.kind == OsmMember::Kind::way;
            if (member.role == "from" && is_way) restriction.from_ways.push_back(member.id);
            if (member.role == "to" && is_way) restriction.to_ways.push_back(member.id);
            if (member.role == "via" && member.kind != OsmMember::Kind::relation)
                (is_way ? restriction.via_ways : restriction.via_nodes).push_back(member.id);
        }
        if (std::ranges::any_of(restriction.readings, [](const auto& one) { return one.timing != nullptr; }))
            restriction.tags = pack_tags(tags);
        if (!restriction.readings.empty()) reading.restriction = std::move(restriction);
        relations_.emplace_back(
            id, reading.is_empty() ? nullptr : std::make_unique<RelationReading>(std::move(reading)));
    }

    void commit() override {
        std::span<const OsmId> refs = refs_;
        auto road = ways_.begin();
        for (std::size_t at = 0; at < ids_.size(); ++at) {
            const auto [id, is_road] = ids_[at];
            if (const auto crossing = crossings_.find(at); crossing != crossings_.end())
                pass_.crossings[id] = std::move(crossing->second);
            else if (!pass_.crossings.empty() && id <= pass_.crossings.rbegin()->first)
                pass_.crossings.erase(id);
            // An entry with no refs cancels any earlier version of the way. A sorted file needs none.
            if (!is_road && id <= pass_.highest_road) map_.ways.push_back({.id = id});
            if (!is_road) continue;
            pass_.highest_road = std::max(pass_.highest_road, id);
            const auto& [ref_count, reading] = *road++;
            const MapWay way = pass_.table.add_way(id, refs.first(ref_count), reading);
            if (reading.is_area && is_ring(refs.first(ref_count)))
                map_.areas.push_back({{{way.first_ref, ref_count}}, way});
            refs = refs.subspan(ref_count);
        }
        for (auto& [id, reading] : relations_)
            if (reading)
                pass_.relations.insert_or_assign(pass_.relations.end(), id, std::move(*reading));
            else
                pass_.relations.erase(id);
        map_.unread.add(unread_);
    }

private:
    struct ReadWay {
        std::uint32_t ref_count;
        WayReading reading;
    };

    const Profile& profile_;
    RoadMap& map_;
    WayPass& pass_;
    TagCensus& census_;
    /// The id of every way in the batch, and whether it is a road, with an entry in `ways_`.
    std::vector<std::pair<OsmId, bool>> ids_;
    std::vector<ReadWay> ways_;
    std::vector<OsmId> refs_;
    /// The ferries, by position in `ids_`.
    std::map<std::size_t, MemberWay> crossings_;
    /// The reading is null for a relation that does not affect routing.
    std::vector<std::pair<OsmId, std::unique_ptr<RelationReading>>> relations_;
    UnreadTally unread_;
};

class NodeBatch : public OsmBatch {
public:
    NodeBatch(Profile& profile, const Atlas& atlas, RoadMap& map, TagCensus& census, RepeatedNodes& repeated)
        : profile_{profile},
          atlas_{atlas},
          map_{map},
          census_{census},
          repeated_{repeated},
          finder_{map.osm_ids} {}

    void add_node(OsmId id, Coordinate location, Tags tags) override {
        if (!tags.empty()) add_if_settlement(location, tags);
        const VertexId vertex = finder_.find(id);
        if (vertex == none<VertexId>) return;
        ReadNode& node = nodes_.emplace_back(ReadNode{vertex, location});
        if (tags.empty()) return;
        node.is_mini_roundabout = value_of(tags, "highway") == "mini_roundabout";
        census_.look_at(tags);
        UnreadTags unread;
        if (auto reading = profile_.read_node(tags, unread, atlas_.at(location))) {
            readings_.push_back(*std::move(reading));
            node.has_reading = true;
        }
        unread_.add(unread, "node", id);
    }
    void add_deleted_node(OsmId id) override { add_node(id, RoadMap::nowhere, {}); }
    void add_location(OsmId id, Coordinate location) override {
        if (const VertexId vertex = finder_.find(id); vertex != none<VertexId>)
            nodes_.push_back({.vertex = vertex, .location = location, .is_of_way = true});
    }

    void commit() override {
        const auto flagged = [&](const TimedEdgeAttributes& attributes) {
            return map_.tables.timetables.add(attributes, profile_.flags());
        };
        auto next_reading = readings_.begin();
        for (const ReadNode& node : nodes_) {
            if (!node.is_of_way && map_.is_present(node.vertex))
                repeated_[node.vertex] = {map_.tagged.size(), map_.mini_roundabouts.size()};
            map_.locations[index(node.vertex)] = node.location;
            if (node.is_mini_roundabout) map_.mini_roundabouts.push_back(node.vertex);
            if (!node.has_reading) continue;
            const NodeReading& reading = *next_reading++;
            map_.tagged.push_back({node.vertex,
                                   std::ranges::none_of(reading.passages, &EdgeAttributes::is_open),
                                   reading.is_turning_place,
                                   {flagged(reading.passages[0]), flagged(reading.passages[1])},
                                   reading.delays});
        }
        for (auto& [name, place] : settlements_) {
            place.name = map_.add_text(name);
            map_.settlements.push_back(place);
        }
        map_.unread.add(unread_);
    }

private:
    struct ReadNode {
        VertexId vertex;
        Coordinate location;
        /// Whether this is only a location stored on a way, and not a node object.
        bool is_of_way = false;
        bool is_mini_roundabout = false;
        /// Whether the node has an entry in `readings_`, which is in the same order as `nodes_`.
        bool has_reading = false;
    };

    void add_if_settlement(Coordinate location, Tags tags) {
        const std::string_view place = value_of(tags, "place");
        if (place.empty()) return;
        const auto* const kind = std::ranges::find(NamedPlace::kinds, place);
        if (const std::string_view name = value_of(tags, "name");
            !name.empty() && kind != NamedPlace::kinds.end())
            settlements_.push_back(
                {valid_utf8(name),
                 {{}, static_cast<std::uint32_t>(kind - NamedPlace::kinds.begin()), location}});
    }

    /// Batches run in parallel, so only `commit` may change the profile.
    Profile& profile_;
    const Atlas& atlas_;
    RoadMap& map_;
    TagCensus& census_;
    RepeatedNodes& repeated_;
    VertexFinder finder_;
    std::vector<ReadNode> nodes_;
    std::vector<NodeReading> readings_;
    std::vector<std::pair<std::string, NamedPlace>> settlements_;
    UnreadTally unread_;
};

/// Moves restrictions and manoeuvres into the map, and returns the relations of ways.
std::vector<WayRelation> sort_out_relations(std::map<OsmId, RelationReading>&& relations, RoadMap& map) {
    std::vector<WayRelation> of_ways;
    for (auto& [id, reading] : relations) {
        if (reading.of_ways) of_ways.push_back(std::move(*reading.of_ways));
        if (reading.maneuver) map.maneuver_overrides.push_back(*reading.maneuver);
        if (reading.restriction) map.restrictions.push_back(*std::move(reading.restriction));
    }
    return of_ways;
}

/// Removes the tagged vertices and mini roundabouts of superseded node versions, and sorts the rest by
/// vertex.
void keep_last_nodes(const RepeatedNodes& repeated, RoadMap& map) {
    const auto keep_last = [&](auto& items, auto vertex_of, auto first_valid) {
        std::size_t kept = 0;
        for (std::size_t at = 0; at < items.size(); ++at)
            if (const auto found = repeated.find(std::invoke(vertex_of, items[at]));
                found == repeated.end() || at >= found->second.*first_valid)
                items[kept++] = items[at];
        items.resize(kept);
        std::ranges::sort(items, {}, vertex_of);
    };
    keep_last(map.tagged, &TaggedVertex::vertex, &RepeatedNodes::mapped_type::first);
    keep_last(map.mini_roundabouts, std::identity{}, &RepeatedNodes::mapped_type::second);
}

/// The keys of `counts`, the most frequent first.
template <class Key>
std::vector<Key> by_frequency(const std::map<Key, std::uint64_t>& counts) {
    std::vector<Key> keys;
    keys.reserve(counts.size());
    for (const auto& [key, count] : counts) keys.push_back(key);
    std::ranges::stable_sort(keys, std::greater{}, [&](const Key& key) { return counts.at(key); });
    return keys;
}

/// Allocates the map's flags by falling frequency, because the first flags are the quickest to test.
void hand_out_flags(FlagDemand demand, Profile& profile, RoadMap& map) {
    for (MapRestriction& restriction : map.restrictions) {
        if (UnreadTags reported; !restriction.tags.empty())
            restriction.readings = profile.read_restriction(unpack_tags(restriction.tags), reported);
        for (const RestrictionReading& reading : restriction.readings) demand.add(reading);
    }
    MapFlags& flags = profile.flags();
    flags.labels_for(profile.hairpin_bans());
    if (demand.has_timed_speeds) flags.timed_speed_flag();
    for (const std::size_t flag : by_frequency(demand.twins)) flags.timed_twin_of(flag);
    flags.labels_for(by_frequency(demand.bans));

    for (MapRestriction& restriction : map.restrictions)
        for (const RestrictionReading& reading : std::exchange(restriction.readings, {}))
            restriction.rules.push_back(
                {reading.is_only, !reading.is_open,
                 reading.is_open ? map.tables.timetables.add(reading, flags) : TimedLabels{}});
}

void number_vertices(const PackedArray<OsmId>& osm_refs, const std::filesystem::path& folder, RoadMap& map) {
    ScratchArray<OsmId> ids{osm_refs.size(), folder};
    osm_refs.copy_to(ids.begin());
    tbb::parallel_sort(ids.begin(), ids.end());
    const std::size_t count = std::unique(ids.begin(), ids.end()) - ids.begin();
    if (count >= index(none<VertexId>)) throw Error{"the map's roads have over 4 billion nodes; split it"};
    map.osm_ids = pack(ids.first(count));
    discard(ids);

    std::uint64_t capacity = map.used_refs = osm_refs.size();
    for (const MapArea& area : map.areas) capacity += area.spare_refs();
    map.refs = {capacity, folder};
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, osm_refs.size()}, [&](const auto& range) {
        VertexFinder finder{map.osm_ids};
        for (std::size_t ref = range.begin(); ref < range.end(); ++ref)
            map.refs[ref] = finder.find(osm_refs[ref]);
    });
}

}  // namespace

RoadMap read_road_map(OsmFile& file, Profile& profile, const ChooseScratchFolder& choose_scratch_folder,
                      Progress& progress) {
    RoadMap map;
    WayPass pass{WayTable{map}};
    TagCensus census{profile.own_tags()};
    file.read_ways_and_relations([&] { return std::make_unique<WayBatch>(profile, map, pass, census); },
                                 progress);
    // Whatever has conditions is read again from here on.
    profile.set_map_date(file.date());
    map.keep_last_ways();
    add_way_relations(sort_out_relations(std::move(pass.relations), map), std::move(pass.crossings), profile,
                      file, pass.table, map, progress);
    hand_out_flags(pass.table.flag_demand(), profile, map);
    PackedArray<OsmId> osm_refs = std::move(pass.table).finish();
    const std::filesystem::path scratch_folder = choose_scratch_folder({map.ways.size(), osm_refs.size()});
    number_vertices(osm_refs, scratch_folder, map);
    discard(osm_refs);

    map.locations = {map.osm_ids.size(), scratch_folder};
    std::ranges::fill(map.locations, RoadMap::nowhere);
    // The map's own borders have no locations yet, so tags on nodes go by the built-in outlines.
    const Atlas atlas{profile.countries()};
    RepeatedNodes repeated;
    file.read_nodes([&] { return std::make_unique<NodeBatch>(profile, atlas, map, census, repeated); },
                    progress);
    census.warn_of_unseen(progress);
    keep_last_nodes(repeated, map);
    add_holiday_regions(map);
    std::ranges::stable_sort(map.maneuver_overrides, {}, &ManeuverOverride::via_node);
    trim_heap();
    return map;
}

}  // namespace sidestep
