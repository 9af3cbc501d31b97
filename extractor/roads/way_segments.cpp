#include "extractor/roads/way_segments.hpp"

#include <algorithm>
#include <utility>

#include "core/util/error.hpp"
#include "core/util/in_order.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

/// For each vertex, whether a road may pass through it: it has degree two, is not tagged, and is no
/// restriction's via.
std::vector<bool> find_pass_through_vertices(const RoadMap& map) {
    constexpr std::uint8_t many = 3;
    std::vector<std::uint8_t> degrees(map.locations.size());
    for (const MapWay& way : map.ways) {
        const auto vertices = map.vertices_of(way);
        for (std::size_t at = 1; at < vertices.size(); ++at)
            if (map.is_present(vertices[at - 1]) && map.is_present(vertices[at]))
                for (const VertexId end : {vertices[at - 1], vertices[at]})
                    degrees[index(end)] += degrees[index(end)] < many ? 1 : 0;
    }
    for (const TaggedVertex& tagged : map.tagged) degrees[index(tagged.vertex)] = many;
    for (const MapRestriction& restriction : map.restrictions) {
        for (const OsmId id : restriction.via_nodes)
            if (const VertexId via = map.find_vertex(id); via != none<VertexId>) degrees[index(via)] = many;
        for (const OsmId id : restriction.via_ways)
            if (const MapWay* via = map.find_way(id))
                degrees[index(map.vertices_of(*via).front())] = degrees[index(map.vertices_of(*via).back())] =
                    many;
    }
    std::vector<bool> is_pass_through(degrees.size());
    for (std::size_t vertex = 0; vertex < degrees.size(); ++vertex)
        is_pass_through[vertex] = degrees[vertex] == 2;
    return is_pass_through;
}

/// Converts a way's `duration` tag into a speed. If the file lacks some of the way's nodes, its length is
/// unknown, so it keeps the profile's speed unless the known part alone would exceed the duration.
AttributesId with_speed_from_duration(RoadMap& map, const MapWay& way) {
    TravelAttributes attributes = map.tables.attributes[way.attributes];
    if (attributes.duration <= 0) return way.attributes;
    const auto vertices = map.vertices_of(way);
    double metres = 0;
    bool is_whole = true;
    for (std::size_t at = 1; at < vertices.size(); ++at)
        if (map.is_present(vertices[at - 1]) && map.is_present(vertices[at]))
            metres +=
                to_metres(length_between(map.location_of(vertices[at - 1]), map.location_of(vertices[at])));
        else
            is_whole = false;
    const auto speed = static_cast<float>(3.6 * metres / attributes.duration);
    for (TravelAttributes::PerDirection& travel : attributes.directions)
        if (travel.is_open() && speed > 0) travel.speed = is_whole ? speed : std::max(speed, travel.speed);
    attributes.duration = 0;
    return map.tables.attributes.intern(attributes);
}

void split_way(RoadMap& map, std::uint32_t number, const std::vector<bool>& is_pass_through,
               GrowingArray<WaySegment>& all) {
    const MapWay& way = map.ways[number];
    const AttributesId attributes = with_speed_from_duration(map, way);
    const auto vertices = map.vertices_of(way);
    const auto add = [&](std::uint32_t first, std::uint32_t last) {
        all.push_back({way.first_ref + first, last - first + 1, number, attributes, way.way});
    };
    for (std::uint32_t first = 0, last = 1; last < vertices.size(); ++last) {
        const bool is_last = last + 1 == vertices.size() || !map.is_present(vertices[last + 1]);
        if (map.is_present(vertices[first]) && map.is_present(vertices[last])) {
            if (!is_last && is_pass_through[index(vertices[last])]) continue;
            if (vertices[first] == vertices[last]) {
                const std::uint32_t middle = (first + last) / 2;
                add(std::exchange(first, middle), middle);
            }
            add(first, last);
        }
        first = last;
    }
}

/// The attributes that a way segment gets from its location.
struct LocalAttributes {
    std::size_t way_segment;
    Labels labels;
    bool drives_on_left;
};

void apply_local_attributes(const LocalAttributes& local, WaySegment& way_segment, MapTables& tables) {
    TravelAttributes attributes = tables.attributes[way_segment.attributes];
    for (TravelAttributes::PerDirection& travel : attributes.directions)
        if (travel.is_open())
            travel.labels = tables.labels.intern(join(tables.labels[travel.labels], local.labels));
    way_segment.attributes = tables.attributes.intern(attributes);
    Way way = tables.ways[way_segment.way];
    way.drives_on_left |= local.drives_on_left;
    way_segment.way = tables.ways.intern(way);
}

void add_local_attributes(WaySegments& segments, RoadMap& map, const Profile& profile,
                          std::span<const Zone> zones) {
    run_in_order(segments.all.size(), [&](std::size_t begin, std::size_t end) -> Commit {
        std::vector<LocalAttributes> locals;
        std::vector<Coordinate> line;
        for (std::size_t number = begin; number < end; ++number) {
            const WaySegment& way_segment = segments.all[number];
            line.clear();
            for (const VertexId vertex :
                 segments.refs.subspan(way_segment.first_ref, zones.empty() ? 1 : way_segment.ref_count))
                line.push_back(map.location_of(vertex));
            Labels labels;
            for (const Zone& zone : zones)
                if (zone.region.touches(line)) labels = join(labels, zone.labels);
            const bool is_left =
                !map.ways[way_segment.map_way].has_driving_side && profile.drives_on_left(line.front());
            if (is_left || labels != Labels{}) locals.push_back({number, labels, is_left});
        }
        return [&, found = std::move(locals)] {
            for (const LocalAttributes& local : found)
                apply_local_attributes(local, segments.all[local.way_segment], map.tables);
        };
    });
}

/// The attributes of `segment`, as if its way were drawn in the direction of travel.
std::pair<TravelAttributes, Way> as_travelled(const WaySegments& segments, DirectedSegmentId segment,
                                              const MapTables& tables) {
    TravelAttributes attributes = tables.attributes[segments[segment].attributes];
    Way way = tables.ways[segments[segment].way];
    if (direction_of(segment) == Direction::backward) {
        std::ranges::reverse(attributes.directions);
        std::ranges::reverse(way.destinations);
        std::ranges::reverse(way.mode);
    }
    return {attributes, way};
}

void link_equal_segments(WaySegments& segments, const std::vector<bool>& is_pass_through,
                         const MapTables& tables) {
    segments.next.assign(2 * segments.all.size(), none<DirectedSegmentId>);
    std::vector<std::pair<VertexId, DirectedSegmentId>> open_ends;
    for (std::size_t number = 0; number < segments.next.size(); ++number) {
        const auto segment = id_at<DirectedSegmentId>(number);
        if (is_pass_through[index(segments.end_of(segment))])
            open_ends.emplace_back(segments.end_of(segment), segment);
    }
    std::ranges::sort(open_ends);
    for (std::size_t at = 0; at < open_ends.size(); at += 2) {
        const DirectedSegmentId one = open_ends[at].second;
        const DirectedSegmentId other = open_ends[at + 1].second;
        if (as_travelled(segments, one, tables) != as_travelled(segments, reversed(other), tables)) continue;
        segments.next[index(one)] = reversed(other);
        segments.next[index(other)] = reversed(one);
    }
}

}  // namespace

WaySegments split_ways(RoadMap& map, const Profile& profile, std::span<const Zone> zones) {
    const std::vector<bool> is_pass_through = find_pass_through_vertices(map);
    WaySegments segments{.refs = map.refs};
    for (std::uint32_t way = 0; way < map.ways.size(); ++way)
        split_way(map, way, is_pass_through, segments.all);
    if (segments.all.size() >= index(none<DirectedSegmentId>) / 2)
        throw Error{"the map has over 2 billion roads; split it"};
    add_local_attributes(segments, map, profile, zones);
    link_equal_segments(segments, is_pass_through, map.tables);
    return segments;
}

}  // namespace sidestep
