#include "extractor/osm/way_table.hpp"

#include "base/util/error.hpp"
#include "base/util/unicode.hpp"

namespace sidestep {

void FlagDemand::add(const TimedEdgeAttributes& attributes) {
    if (!attributes.is_open) return;
    for (const ScopedBan& ban : attributes.bans) ++bans[ban];
    if (!attributes.timing) return;
    has_timed_speeds =
        has_timed_speeds || attributes.timing->changes_speed || attributes.timing->has_dormant_ban;
    for (const std::size_t flag : attributes.timing->part_time_flags.members()) ++twins[flag];
}

MapWay WayTable::add_way(OsmId id, std::span<const OsmId> nodes, const WayReading& reading) {
    for (const TimedEdgeAttributes& passage : reading.passages) flag_demand_.add(passage);
    const std::string& tags = reading.tags_to_read_again;
    const MapWay way{id,
                     add_refs(nodes),
                     index(intern_signs(reading)),
                     reading.drives_on_left.has_value(),
                     reading.is_underground,
                     static_cast<std::uint32_t>(nodes.size()),
                     map_.tables.intern_attributes(reading),
                     intern_way(reading),
                     tags.empty() ? TagsId{} : map_.tables.tags.intern(tags)};
    map_.ways.push_back(way);
    return way;
}

std::uint64_t WayTable::add_refs(std::span<const OsmId> nodes) {
    for (const OsmId node : nodes) osm_refs_.push_back(node);
    return osm_refs_.size() - nodes.size();
}

TextId WayTable::text(const std::string& words) {
    return words.empty() ? TextId{} : texts_.intern(valid_utf8(words));
}

SignsId WayTable::intern_signs(const WayReading& reading) {
    constexpr std::size_t max_signs = 1 << 22;
    const SignsId signs = map_.tables.signs.intern(
        {reading.speed_limits, {text(reading.turn_lanes[0]), text(reading.turn_lanes[1])}});
    if (index(signs) >= max_signs)
        throw Error{"the map has over {} mixes of speed limits and turn lanes; split it", max_signs};
    return signs;
}

WayId WayTable::intern_way(const WayReading& reading) {
    Way way = reading.way;
    way.name = text(reading.name);
    way.ref = text(reading.ref);
    way.pronunciation = text(reading.pronunciation);
    way.destinations = {text(reading.destinations[0]), text(reading.destinations[1])};
    way.exits = text(reading.exits);
    way.drives_on_left = reading.drives_on_left.value_or(false);
    return map_.tables.ways.intern(way);
}

PackedArray<OsmId> WayTable::finish() && {
    map_.first_string = {0};
    for (const std::string& words : texts_.values()) map_.add_text(words);
    discard(texts_);
    return std::move(osm_refs_).finish();
}

}  // namespace sidestep
