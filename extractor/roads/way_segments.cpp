#include "extractor/roads/way_segments.hpp"

#include <algorithm>
#include <utility>

#include "core/util/error.hpp"
#include "core/util/in_order.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

/// For each vertex, whether a road may run on through it: just two segments meet there, and nothing names it.
std::vector<bool> find_plain_vertices(const RoadMap& map) {
    constexpr std::uint8_t many = 3;
    std::vector<std::uint8_t> segments(map.locations.size());
    for (const MapWay& way : map.ways) {
        const auto vertices = map.vertices_of(way);
        for (std::size_t at = 1; at < vertices.size(); ++at)
            if (map.is_present(vertices[at - 1]) && map.is_present(vertices[at]))
                for (const VertexId end : {vertices[at - 1], vertices[at]})
                    segments[index(end)] += segments[index(end)] < many ? 1 : 0;
    }
    for (const MarkedVertex& marked : map.marked) segments[index(marked.vertex)] = many;
    for (const MapRestriction& restriction : map.restrictions) {
        for (const OsmId id : restriction.via_nodes)
            if (const VertexId via = map.find_vertex(id); via != none<VertexId>) segments[index(via)] = many;
        for (const OsmId id : restriction.via_ways)
            if (const MapWay* via = map.find_way(id))
                segments[index(map.vertices_of(*via).front())] =
                    segments[index(map.vertices_of(*via).back())] = many;
    }
    std::vector<bool> is_plain(segments.size());
    for (std::size_t vertex = 0; vertex < segments.size(); ++vertex) is_plain[vertex] = segments[vertex] == 2;
    return is_plain;
}

/// Turns a tagged duration into a speed. Of a way that lacks nodes the length is unknown, so it keeps the
/// profile's speed unless the part at hand alone would take longer than the whole.
MannerId with_duration_spread(RoadMap& map, const MapWay& way) {
    Manner manner = map.tables.manners[way.manner];
    if (manner.duration <= 0) return way.manner;
    const auto vertices = map.vertices_of(way);
    double metres = 0;
    bool is_whole = true;
    for (std::size_t at = 1; at < vertices.size(); ++at)
        if (map.is_present(vertices[at - 1]) && map.is_present(vertices[at]))
            metres +=
                to_metres(length_between(map.location_of(vertices[at - 1]), map.location_of(vertices[at])));
        else
            is_whole = false;
    const auto speed = static_cast<float>(3.6 * metres / manner.duration);
    for (Manner::Pace& pace : manner.paces)
        if (pace.is_open() && speed > 0) pace.speed = is_whole ? speed : std::max(speed, pace.speed);
    manner.duration = 0;
    return map.tables.manners.intern(manner);
}

void cut_way(RoadMap& map, std::uint32_t number, const std::vector<bool>& is_plain,
             std::vector<Stretch>& all) {
    const MapWay& way = map.ways[number];
    const MannerId manner = with_duration_spread(map, way);
    const auto vertices = map.vertices_of(way);
    const auto add = [&](std::uint32_t first, std::uint32_t last) {
        all.push_back({way.first_ref + first, last - first + 1, number, manner, way.way});
    };
    for (std::uint32_t first = 0, last = 1; last < vertices.size(); ++last) {
        const bool is_last = last + 1 == vertices.size() || !map.is_present(vertices[last + 1]);
        if (map.is_present(vertices[first]) && map.is_present(vertices[last])) {
            if (!is_last && is_plain[index(vertices[last])]) continue;
            if (vertices[first] == vertices[last]) {
                const std::uint32_t middle = (first + last) / 2;
                add(std::exchange(first, middle), middle);
            }
            add(first, last);
        }
        first = last;
    }
}

/// What its location adds to a stretch.
struct Locality {
    std::size_t stretch;
    Labels labels;
    bool drives_on_left;
};

void apply_locality(const Locality& locality, Stretch& stretch, MapTables& tables) {
    Manner manner = tables.manners[stretch.manner];
    for (Manner::Pace& pace : manner.paces)
        if (pace.is_open())
            pace.labels = tables.labels.intern(join(tables.labels[pace.labels], locality.labels));
    stretch.manner = tables.manners.intern(manner);
    Way way = tables.ways[stretch.way];
    way.drives_on_left |= locality.drives_on_left;
    stretch.way = tables.ways.intern(way);
}

void localize(Stretches& stretches, RoadMap& map, const Profile& profile, std::span<const Zone> zones) {
    run_in_order(stretches.all.size(), [&](std::size_t begin, std::size_t end) -> Commit {
        std::vector<Locality> localities;
        std::vector<Coordinate> line;
        for (std::size_t number = begin; number < end; ++number) {
            const Stretch& stretch = stretches.all[number];
            line.clear();
            for (const VertexId vertex :
                 stretches.refs.subspan(stretch.first_ref, zones.empty() ? 1 : stretch.ref_count))
                line.push_back(map.location_of(vertex));
            Labels labels;
            for (const Zone& zone : zones)
                if (zone.region.touches(line)) labels = join(labels, zone.labels);
            const bool is_left =
                !map.ways[stretch.map_way].knows_side && profile.drives_on_left(line.front());
            if (is_left || labels != Labels{}) localities.push_back({number, labels, is_left});
        }
        return [&, found = std::move(localities)] {
            for (const Locality& locality : found)
                apply_locality(locality, stretches.all[locality.stretch], map.tables);
        };
    });
}

/// All that a traveller along `shank` meets, as if its way were drawn in that direction.
std::pair<Manner, Way> as_travelled(const Stretches& stretches, ShankId shank, const MapTables& tables) {
    Manner manner = tables.manners[stretches[shank].manner];
    Way way = tables.ways[stretches[shank].way];
    if (direction_of(shank) == Direction::backward) {
        std::ranges::reverse(manner.paces);
        std::ranges::reverse(way.destinations);
        std::ranges::reverse(way.mode);
    }
    return {manner, way};
}

void link_equal_stretches(Stretches& stretches, const std::vector<bool>& is_plain, const MapTables& tables) {
    stretches.next.assign(2 * stretches.all.size(), none<ShankId>);
    std::vector<std::pair<VertexId, ShankId>> plain_ends;
    for (std::size_t number = 0; number < stretches.next.size(); ++number) {
        const auto shank = id_at<ShankId>(number);
        if (is_plain[index(stretches.end_of(shank))]) plain_ends.emplace_back(stretches.end_of(shank), shank);
    }
    std::ranges::sort(plain_ends);
    for (std::size_t at = 0; at < plain_ends.size(); at += 2) {
        const ShankId one = plain_ends[at].second;
        const ShankId other = plain_ends[at + 1].second;
        if (as_travelled(stretches, one, tables) != as_travelled(stretches, reversed(other), tables))
            continue;
        stretches.next[index(one)] = reversed(other);
        stretches.next[index(other)] = reversed(one);
    }
}

}  // namespace

Stretches cut_into_stretches(RoadMap& map, const Profile& profile, std::span<const Zone> zones) {
    const std::vector<bool> is_plain = find_plain_vertices(map);
    Stretches stretches{.refs = map.refs};
    // Room that is never written costs no memory, while growing would for a moment need it twice.
    stretches.all.reserve(std::min(map.refs.size(), 3 * map.ways.size()));
    for (std::uint32_t way = 0; way < map.ways.size(); ++way) cut_way(map, way, is_plain, stretches.all);
    if (stretches.all.size() >= index(none<ShankId>) / 2)
        throw Error{"the map has over 2 billion roads; split it"};
    localize(stretches, map, profile, zones);
    link_equal_stretches(stretches, is_plain, map.tables);
    return stretches;
}

}  // namespace sidestep
