#include "extractor/osm/read_map.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>

#include "core/util/error.hpp"
#include "extractor/countries/atlas.hpp"
#include "extractor/osm/osm_file.hpp"
#include "extractor/osm/tag_census.hpp"
#include "extractor/osm/vertex_finder.hpp"
#include "extractor/osm/way_relations.hpp"
#include "profiles/profile.hpp"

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

/// What the pass over ways collects.
struct WayPass {
    WayTable table;
    std::vector<WayRelation> relations;
};

class WayBatch : public OsmBatch {
public:
    WayBatch(const Profile& profile, RoadMap& map, WayPass& pass, TagCensus& census)
        : profile_{profile}, map_{map}, pass_{pass}, census_{census} {}

    void add_way(OsmId id, std::span<const OsmId> nodes, Tags tags) override {
        census_.look_at(tags);
        UnreadTags unread;
        auto reading = profile_.read_way(tags, unread);
        unread_.add(unread, "way", id);
        if (!reading) return;
        const std::size_t first_ref = refs_.size();
        std::unique_copy(nodes.begin(), nodes.end(), std::back_inserter(refs_));
        ways_.push_back({id, static_cast<std::uint32_t>(refs_.size() - first_ref), std::move(*reading)});
    }

    void add_relation(OsmId id, std::span<const OsmMember> members, Tags tags) override {
        if (auto relation = read_way_relation(members, tags, profile_))
            relations_.push_back(*std::move(relation));
        UnreadTags unread;
        MapRestriction restriction{
            .id = id, .sign = sign_of(tags), .readings = profile_.read_restriction(tags, unread)};
        unread_.add(unread, "relation", id);
        if (restriction.readings.empty()) return;
        for (const OsmMember& member : members) {
            const bool is_way = member.kind == OsmMember::Kind::way;
            if (member.role == "from" && is_way) restriction.from_ways.push_back(member.id);
            if (member.role == "to" && is_way) restriction.to_ways.push_back(member.id);
            if (member.role == "via" && member.kind != OsmMember::Kind::relation)
                (is_way ? restriction.via_ways : restriction.via_nodes).push_back(member.id);
        }
        restrictions_.push_back(std::move(restriction));
    }

    void commit() override {
        std::span<const OsmId> refs = refs_;
        for (const auto& [id, ref_count, reading] : ways_) {
            const MapWay way = pass_.table.add_way(id, refs.first(ref_count), reading);
            if (reading.is_area && is_ring(refs.first(ref_count)))
                map_.areas.push_back({{{way.first_ref, ref_count}}, way});
            refs = refs.subspan(ref_count);
        }
        std::ranges::move(relations_, std::back_inserter(pass_.relations));
        std::ranges::move(restrictions_, std::back_inserter(map_.restrictions));
        map_.unread.add(unread_);
    }

private:
    struct ReadWay {
        OsmId id;
        std::uint32_t ref_count;
        WayReading reading;
    };

    const Profile& profile_;
    RoadMap& map_;
    WayPass& pass_;
    TagCensus& census_;
    std::vector<ReadWay> ways_;
    std::vector<OsmId> refs_;
    std::vector<MapRestriction> restrictions_;
    std::vector<WayRelation> relations_;
    UnreadTally unread_;
};

class NodeBatch : public OsmBatch {
public:
    NodeBatch(Profile& profile, const Atlas& atlas, RoadMap& map, TagCensus& census)
        : profile_{profile}, atlas_{atlas}, map_{map}, census_{census}, finder_{map.osm_ids} {}

    void add_node(OsmId id, Coordinate location, Tags tags) override {
        const VertexId vertex = finder_.find(id);
        if (vertex == none<VertexId>) return;
        locations_.emplace_back(vertex, location);
        if (tags.empty()) return;
        census_.look_at(tags);
        UnreadTags unread;
        if (const auto reading = profile_.read_node(tags, unread, atlas_.at(location)))
            tagged_.push_back({vertex, *reading});
        unread_.add(unread, "node", id);
    }

    void commit() override {
        for (const auto& [vertex, location] : locations_) map_.locations[index(vertex)] = location;
        for (TaggedVertex& tagged : tagged_) {
            const Labels banned = profile_.labels_for(std::exchange(tagged.reading.bans, {}));
            for (Labels& labels : tagged.reading.labels) labels = join(labels, banned);
        }
        map_.tagged.insert(map_.tagged.end(), tagged_.begin(), tagged_.end());
        map_.unread.add(unread_);
    }

private:
    /// Only `commit` may change it.
    Profile& profile_;
    const Atlas& atlas_;
    RoadMap& map_;
    TagCensus& census_;
    VertexFinder finder_;
    std::vector<std::pair<VertexId, Coordinate>> locations_;
    std::vector<TaggedVertex> tagged_;
    UnreadTally unread_;
};

/// Sorts by `id`. Where an object occurs twice, as in merged files, the later one is kept.
template <class Item, class Id>
void sort_keeping_last(auto& items, Id Item::*id) {
    if (!std::ranges::is_sorted(items, {}, id)) std::ranges::stable_sort(items, {}, id);
    const std::span<Item> all{items};
    const auto same_id = [id](const Item& a, const Item& b) { return a.*id == b.*id; };
    const auto kept = std::unique(all.rbegin(), all.rend(), same_id).base();
    if (kept != all.begin()) items.resize(std::move(kept, all.end(), all.begin()) - all.begin());
}

/// Flags may run out, so bans on loads come first, and then the most frequent limits.
void flag_scoped_bans(BanCounts counts, Profile& profile, RoadMap& map) {
    for (const MapRestriction& restriction : map.restrictions)
        for (const RestrictionReading& reading : restriction.readings)
            for (const ScopedBan& ban : reading.bans) ++counts[ban];
    for (const ScopedBan& ban : profile.hairpin_bans())
        counts[ban] = std::numeric_limits<std::uint64_t>::max();
    ScopedBans bans;
    for (const auto& [ban, count] : counts) bans.push_back(ban);
    std::ranges::stable_sort(bans, std::greater{}, [&](const ScopedBan& ban) {
        return std::pair{!ban.is_on_size(), counts.at(ban)};
    });
    profile.labels_for(bans);
    for (MapRestriction& restriction : map.restrictions)
        for (RestrictionReading& reading : restriction.readings)
            reading.labels = join(reading.labels, profile.labels_for(std::exchange(reading.bans, {})));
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
    sort_keeping_last(map.ways, &MapWay::id);
    sort_keeping_last(map.restrictions, &MapRestriction::id);
    add_way_relations(pass.relations, file, pass.table, map, progress);
    flag_scoped_bans(pass.table.ban_counts(), profile, map);
    PackedArray<OsmId> osm_refs = std::move(pass.table).finish();
    const std::filesystem::path scratch_folder = choose_scratch_folder({map.ways.size(), osm_refs.size()});
    number_vertices(osm_refs, scratch_folder, map);
    discard(osm_refs, pass.relations);

    map.locations = {map.osm_ids.size(), scratch_folder};
    std::ranges::fill(map.locations, RoadMap::nowhere);
    // The map's own borders have no locations yet, so tags on nodes go by the built-in outlines.
    const Atlas atlas{profile.countries()};
    file.read_nodes([&] { return std::make_unique<NodeBatch>(profile, atlas, map, census); }, progress);
    census.warn_of_unseen(progress);
    sort_keeping_last(map.tagged, &TaggedVertex::vertex);
    trim_heap();
    return map;
}

}  // namespace sidestep
