#include "extractor/osm/road_map.hpp"

#include <algorithm>

#include "extractor/osm/vertex_finder.hpp"

namespace sidestep {

AttributesId MapTables::intern_attributes(const WayReading& reading, MapFlags* flags) {
    const auto travel_of = [&](const TimedEdgeAttributes& passage) {
        if (!passage.is_open) return TravelAttributes::PerDirection{};
        const TimedLabels timed =
            flags != nullptr ? timetables.add(passage, *flags) : TimedLabels{passage.labels};
        return TravelAttributes::PerDirection{passage.speeds.of_metrics,
                                              timetables.intern(passage.speeds.of_variants),
                                              labels.intern(timed.labels), timed.timetable};
    };
    return attributes.intern({{travel_of(reading.passages[0]), travel_of(reading.passages[1])},
                              static_cast<float>(reading.duration.value_or(0)),
                              reading.boarding_times});
}

std::vector<Polygon> RoadMap::polygons_of(std::span<const MapRing> rings) const {
    std::vector<Polygon> polygons;
    std::vector<Ring> holes;
    for (const MapRing& ring : rings) {
        Ring& points = ring.is_inner ? holes.emplace_back() : polygons.emplace_back().emplace_back();
        for (const VertexId vertex : vertices_of(ring)) points.push_back(location_of(vertex));
        if (std::ranges::count(points, nowhere) > 0) return {};
    }
    if (holes.empty()) return polygons;
    for (Polygon& polygon : polygons) {
        const Region outer{std::span{&polygon, 1}};
        for (Ring& hole : holes)
            if (!hole.empty() &&
                std::ranges::all_of(hole, [&](Coordinate point) { return outer.contains(point); }))
                polygon.push_back(std::exchange(hole, {}));
    }
    return polygons;
}

void RoadMap::keep_last_ways() {
    // In a sorted file only the few ways that were added last are out of order, so merging is quicker than
    // sorting.
    MapWay* const unsorted = std::ranges::is_sorted_until(ways, {}, &MapWay::id);
    std::ranges::stable_sort(unsorted, ways.end(), {}, &MapWay::id);
    std::ranges::inplace_merge(ways, unsorted, {}, &MapWay::id);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < ways.size(); ++at)
        if (ways[at].ref_count > 0 && (at + 1 == ways.size() || ways[at + 1].id != ways[at].id))
            ways[kept++] = ways[at];
    ways.resize(kept);
    std::erase_if(areas, [&](const MapArea& area) {
        const MapWay* last = find_way(area.outline.id);
        return last == nullptr || last->first_ref != area.outline.first_ref;
    });
}

const MapWay* RoadMap::find_way(OsmId id) const {
    const MapWay* way = std::ranges::lower_bound(ways, id, {}, &MapWay::id);
    return way != ways.end() && way->id == id ? way : nullptr;
}

VertexId RoadMap::find_vertex(OsmId id) const { return VertexFinder{osm_ids}.find(id); }

}  // namespace sidestep
