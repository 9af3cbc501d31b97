#include "extractor/osm/road_map.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>

#include "core/util/error.hpp"
#include "core/util/packer.hpp"
#include "core/util/utf8.hpp"
#include "extractor/osm/osm_file.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

/// Looks ids up in a sorted list by galloping search, which is quick where each id is near the one before.
class VertexFinder {
public:
    explicit VertexFinder(const PackedArray<OsmId>& ids) : ids_{ids} {}

    VertexId find(OsmId id) {
        std::size_t low = near_;
        std::size_t high = near_;
        for (std::size_t step = 1; low > 0 && ids_[low - 1] >= id; step *= 2) {
            high = low;
            low -= std::min(low, step);
        }
        for (std::size_t step = 1; high < ids_.size() && ids_[high] < id; step *= 2) {
            low = high;
            high = std::min(high + step, ids_.size());
        }
        while (low < high) {
            const std::size_t middle = (low + high) / 2;
            if (ids_[middle] < id)
                low = middle + 1;
            else
                high = middle;
        }
        near_ = low;
        return near_ < ids_.size() && ids_[near_] == id ? id_at<VertexId>(near_) : none<VertexId>;
    }

private:
    const PackedArray<OsmId>& ids_;
    std::size_t near_ = 0;
};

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

/// The data that the pass over ways collects in addition to the `RoadMap`.
struct WayPass {
    Packer<OsmId> osm_refs;
    Interner<TextId, std::string> texts;
};

class WayBatch : public OsmBatch {
public:
    WayBatch(const Profile& profile, RoadMap& map, WayPass& pass)
        : profile_{profile}, map_{map}, pass_{pass} {}

    void add_way(OsmId id, std::span<const OsmId> nodes, Tags tags) override {
        UnreadTags unread;
        auto reading = profile_.read_way(tags, unread);
        unread_.add(unread, "way", id);
        if (!reading) return;
        const std::size_t first_ref = refs_.size();
        std::unique_copy(nodes.begin(), nodes.end(), std::back_inserter(refs_));
        ways_.push_back({id, static_cast<std::uint32_t>(refs_.size() - first_ref), std::move(*reading)});
    }

    void add_relation(OsmId id, std::span<const OsmMember> members, Tags tags) override {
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
        std::uint64_t first_ref = pass_.osm_refs.size();
        for (const auto& [id, ref_count, reading] : ways_) {
            map_.ways.push_back({id, first_ref, ref_count, intern_attributes(reading), intern_way(reading),
                                 reading.drives_on_left.has_value()});
            first_ref += ref_count;
        }
        for (const OsmId ref : refs_) pass_.osm_refs.push_back(ref);
        std::ranges::move(restrictions_, std::back_inserter(map_.restrictions));
        map_.unread.add(unread_);
    }

private:
    struct ReadWay {
        OsmId id;
        std::uint32_t ref_count;
        WayReading reading;
    };

    AttributesId intern_attributes(const WayReading& reading) {
        const auto travel_of = [&](const Passage& passage) {
            if (!passage.is_open) return TravelAttributes::PerDirection{};
            return TravelAttributes::PerDirection{static_cast<float>(passage.speed),
                                                  static_cast<float>(passage.weight_factor),
                                                  map_.tables.labels.intern(passage.labels)};
        };
        return map_.tables.attributes.intern(
            {{travel_of(reading.passages[0]), travel_of(reading.passages[1])},
             static_cast<float>(reading.duration.value_or(0)),
             static_cast<float>(reading.boarding_time)});
    }

    WayId intern_way(const WayReading& reading) {
        const auto text = [&](const std::string& words) {
            return words.empty() ? TextId{} : pass_.texts.intern(valid_utf8(words));
        };
        Way way = reading.way;
        way.name = text(reading.name);
        way.ref = text(reading.ref);
        way.pronunciation = text(reading.pronunciation);
        way.destinations = {text(reading.destinations[0]), text(reading.destinations[1])};
        way.exits = text(reading.exits);
        way.drives_on_left = reading.drives_on_left.value_or(false);
        return map_.tables.ways.intern(way);
    }

    const Profile& profile_;
    RoadMap& map_;
    WayPass& pass_;
    std::vector<ReadWay> ways_;
    std::vector<OsmId> refs_;
    std::vector<MapRestriction> restrictions_;
    UnreadTally unread_;
};

class NodeBatch : public OsmBatch {
public:
    NodeBatch(const Profile& profile, RoadMap& map) : profile_{profile}, map_{map}, finder_{map.osm_ids} {}

    void add_node(OsmId id, Coordinate location, Tags tags) override {
        const VertexId vertex = finder_.find(id);
        if (vertex == none<VertexId>) return;
        locations_.emplace_back(vertex, location);
        if (tags.empty()) return;
        UnreadTags unread;
        if (const auto reading = profile_.read_node(tags, unread)) tagged_.push_back({vertex, *reading});
        unread_.add(unread, "node", id);
    }

    void commit() override {
        for (const auto& [vertex, location] : locations_) map_.locations[index(vertex)] = location;
        map_.tagged.insert(map_.tagged.end(), tagged_.begin(), tagged_.end());
        map_.unread.add(unread_);
    }

private:
    const Profile& profile_;
    RoadMap& map_;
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

void store_texts(const std::vector<std::string>& texts, RoadMap& map) {
    map.first_string = {0};
    for (const std::string& text : texts) {
        map.string_pool.insert(map.string_pool.end(), text.begin(), text.end());
        map.first_string.push_back(map.string_pool.size());
    }
}

void number_vertices(const PackedArray<OsmId>& osm_refs, const std::filesystem::path& folder, RoadMap& map) {
    ScratchArray<OsmId> ids{osm_refs.size(), folder};
    osm_refs.copy_to(ids.begin());
    tbb::parallel_sort(ids.begin(), ids.end());
    const std::size_t count = std::unique(ids.begin(), ids.end()) - ids.begin();
    if (count >= index(none<VertexId>)) throw Error{"the map's roads have over 4 billion nodes; split it"};
    map.osm_ids = pack(ids.first(count));
    discard(ids);

    map.refs = {osm_refs.size(), folder};
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, osm_refs.size()}, [&](const auto& range) {
        VertexFinder finder{map.osm_ids};
        for (std::size_t ref = range.begin(); ref < range.end(); ++ref)
            map.refs[ref] = finder.find(osm_refs[ref]);
    });
}

}  // namespace

const MapWay* RoadMap::find_way(OsmId id) const {
    const MapWay* way = std::ranges::lower_bound(ways, id, {}, &MapWay::id);
    return way != ways.end() && way->id == id ? way : nullptr;
}

VertexId RoadMap::find_vertex(OsmId id) const { return VertexFinder{osm_ids}.find(id); }

RoadMap read_road_map(OsmFile& file, const Profile& profile, const ChooseScratchFolder& choose_scratch_folder,
                      Progress& progress) {
    RoadMap map;
    WayPass pass;
    file.read_ways_and_relations([&] { return std::make_unique<WayBatch>(profile, map, pass); }, progress);
    sort_keeping_last(map.ways, &MapWay::id);
    sort_keeping_last(map.restrictions, &MapRestriction::id);
    store_texts(pass.texts.values(), map);
    discard(pass.texts);
    const std::filesystem::path scratch_folder =
        choose_scratch_folder({map.ways.size(), pass.osm_refs.size()});
    number_vertices(std::move(pass.osm_refs).finish(), scratch_folder, map);
    trim_heap();

    map.locations = {map.osm_ids.size(), scratch_folder};
    std::ranges::fill(map.locations, RoadMap::nowhere);
    file.read_nodes([&] { return std::make_unique<NodeBatch>(profile, map); }, progress);
    sort_keeping_last(map.tagged, &TaggedVertex::vertex);
    trim_heap();
    return map;
}

}  // namespace sidestep
