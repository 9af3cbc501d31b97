#include "extractor/roads/local_attributes.hpp"

#include "profiles/tags/tag_set.hpp"

namespace sidestep {
namespace {

struct KnownLength {
    double metres = 0;
    bool is_whole = true;

    void add(const RoadMap& map, std::uint32_t way) {
        const auto vertices = map.vertices_of(map.ways[way]);
        for (std::size_t at = 1; at < vertices.size(); ++at)
            if (map.is_present(vertices[at - 1]) && map.is_present(vertices[at]))
                metres += to_metres(
                    length_between(map.location_of(vertices[at - 1]), map.location_of(vertices[at])));
            else
                is_whole = false;
    }
    double speed_for(double seconds) const { return 3.6 * metres / seconds; }
};

}  // namespace

LocalAttributes::LocalAttributes(RoadMap& map, Profile& profile) : map_{map}, profile_{profile} {
    for (const FerryRoute& route : map.ferry_routes) {
        KnownLength length;
        for (const std::uint32_t way : route.ways) length.add(map, way);
        if (!length.is_whole) continue;
        const double speed = length.speed_for(route.duration);
        for (const std::uint32_t way : route.ways) {
            double& lowest = ferry_speeds_.try_emplace(way, speed).first->second;
            lowest = std::min(lowest, speed);
        }
    }
}

std::optional<LocalAttributes::Records> LocalAttributes::of(std::uint32_t way, Territory territory) {
    const MapWay& stored = map_.ways[way];
    Records records{stored.attributes, stored.way};
    Way description = map_.tables.ways[stored.way];
    if (stored.tags != TagsId{}) {
        const Reading& reading = read_again(stored.tags, territory);
        if (reading.attributes == AttributesId{}) return std::nullopt;
        records.attributes = reading.attributes;
        description.mode = reading.mode;
    }
    if (stored.has_driving_side == 0) description.drives_on_left = territory.drives_on_left;
    if (description != map_.tables.ways[stored.way]) records.way = map_.tables.ways.intern(description);
    if (!description.is_startpoint) records.attributes = with_speed_from_duration(way, records.attributes);
    return records;
}

const LocalAttributes::Reading& LocalAttributes::read_again(TagsId tags, Territory territory) {
    const auto [first, second] = territory.country.letters;
    const std::uint64_t key =
        std::uint64_t{index(tags)} << 24 | first << 16 | second << 8 | (territory.drives_on_left ? 1 : 0);
    const auto [entry, is_new] = readings_.try_emplace(key);
    if (!is_new) return entry->second;
    UnreadTags unread;
    if (const auto reading = profile_.read_way(unpack_tags(map_.tables.tags[tags]), unread, territory))
        entry->second = {map_.tables.intern_attributes(*reading, &profile_.flags()), reading->way.mode};
    return entry->second;
}

/// A way's own duration wins over a relation's. If the file lacks some of the way's nodes, its length is
/// unknown, so it keeps the profile's speed unless the known part alone would exceed the duration.
AttributesId LocalAttributes::with_speed_from_duration(std::uint32_t way, AttributesId attributes) {
    TravelAttributes changed = map_.tables.attributes[attributes];
    KnownLength length;
    length.add(map_, way);
    // A way that was made from a relation can have the relation's duration among its tags.
    const bool has_own_duration = changed.duration > 0 && map_.ways[way].id != MapWay::made;
    const auto speed = static_cast<float>(has_own_duration              ? length.speed_for(changed.duration)
                                          : ferry_speeds_.contains(way) ? ferry_speeds_[way]
                                                                        : 0);
    for (TravelAttributes::PerDirection& travel : changed.directions)
        for (Speed& own : travel.speeds)
            if (own.kmh > 0 && speed > 0) own.kmh = length.is_whole ? speed : std::max(speed, own.kmh);
    changed.duration = 0;
    return map_.tables.attributes.intern(changed);
}

}  // namespace sidestep
