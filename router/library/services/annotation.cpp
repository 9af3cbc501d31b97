#include <algorithm>

#include "router/library/services/itinerary.hpp"
#include "router/weights/traffic/congestion.hpp"

namespace sidestep {
namespace {

/// The one empty segment of a path that does not move, whose line still has two points.
TravelledSegment standstill_at(const Graph& graph, const Waypoint& waypoint, NodeId node) {
    const auto ends = graph.osm_ids_of(waypoint.road).subspan(waypoint.segment, 2);
    return {node, waypoint.location, waypoint.location, ends.front(), ends.back(), waypoint.segment, {}};
}

std::vector<TravelledSegment> segments_along(const Graph& graph, RouteView leg) {
    std::vector<TravelledSegment> segments;
    for (std::size_t at = 0; at < leg.paths.size(); ++at) {
        const std::size_t before = segments.size();
        for_segments_of(graph, leg.paths[at],
                        [&](const TravelledSegment& segment) { segments.push_back(segment); });
        if (segments.size() == before)
            segments.push_back(standstill_at(graph, leg.waypoints[at], leg.paths[at].nodes.front()));
    }
    return segments;
}

std::vector<std::string> label_names_of(const Query& query, NodeId node) {
    const Flags& flags = query.graph().labels_of(node).flags();
    const Catalog& catalog = query.catalog();
    std::vector<std::string> names;
    for (std::size_t label = 0; flags.any() && label < catalog.labels.size(); ++label)
        if (flags.intersects(catalog.vehicles[query.rules.vehicle].label_flags[label]))
            names.push_back(catalog.labels[label].name);
    return names;
}

std::string road_class_of(const Way& way) {
    if (!way.is_startpoint) return way.mode[0] == TravelMode::train ? "train" : "ferry";
    return std::string{name_of(way.road_class)} + (way.is_link ? "_link" : "");
}

/// How far a route runs on roads with one set of labels.
struct LabelledLength {
    LabelsId labels;
    double centimetres;
};

std::vector<LabelledLength> labelled_lengths(const Graph& graph, std::span<const Path> paths) {
    std::vector<LabelledLength> lengths;
    for (const Path& path : paths) {
        if (!path.labels.flags().any()) continue;
        for (std::size_t at = 0; at < path.nodes.size(); ++at) {
            const LabelsId labels = graph[path.nodes[at]].labels;
            if (labels == LabelsId{}) continue;
            auto entry = std::ranges::find(lengths, labels, &LabelledLength::labels);
            if (entry == lengths.end()) entry = lengths.insert(entry, {labels, 0});
            const NodePart part = part_of(graph, path, at);
            entry->centimetres += part.to - part.from;
        }
    }
    return lengths;
}

/// Centimetres in each country, in the order of first entry.
class CountryLengths {
public:
    void add(const Graph& graph, const Path& path, std::size_t number) {
        const Site site = graph.site_of(graph.road_of(path.nodes[number]));
        const NodePart part = part_of(graph, path, number);
        if (site.countries[0] == site.countries[1]) return add(site.countries[0], part.to - part.from);
        const std::size_t first = index(graph.direction_of(part.node));
        const double share =
            1.0 * (first == 0 ? site.first_share : Site::whole - site.first_share) / Site::whole;
        const double border = std::clamp<double>(share * graph[part.node].cost.length, part.from, part.to);
        add(site.countries[first], border - part.from);
        add(site.countries[1 - first], part.to - border);
    }

    void add(Country country, double centimetres) {
        if (country == Country{} || centimetres == 0) return;
        auto entry = std::ranges::find(lengths_, country, &Entry::first);
        if (entry == lengths_.end()) entry = lengths_.insert(entry, {country, 0});
        entry->second += centimetres;
    }

    Lengths in_metres() const {
        Lengths all;
        for (const auto& [country, centimetres] : lengths_)
            all.emplace_back(country.code(), to_metres(centimetres));
        return all;
    }

private:
    using Entry = std::pair<Country, double>;

    std::vector<Entry> lengths_;
};

}  // namespace

Annotation annotation_of(const Query& query, RouteView leg, const Annotations& wanted) {
    const Graph& graph = query.graph();
    const std::vector<TravelledSegment> segments = segments_along(graph, leg);
    const auto fill = [&](bool is_wanted, auto& values, auto&& value_of) {
        if (!is_wanted) return;
        values.reserve(segments.size() + 1);
        for (const TravelledSegment& segment : segments) values.push_back(value_of(segment));
    };
    const auto metres = [](const TravelledSegment& segment) { return to_metres(segment.cost.length); };
    const auto seconds = [&](const TravelledSegment& segment) {
        return query.catalog().to_seconds(segment.cost.duration);
    };
    const auto run_of = [&](const TravelledSegment& segment) {
        return graph.way_run_number(graph.road_of(segment.node), segment.number);
    };

    Annotation all;
    fill(wanted.distance, all.distance, metres);
    fill(wanted.duration, all.duration, seconds);
    fill(wanted.weight, all.weight,
         [&](const auto& segment) { return query.travel_of(segment.cost).weight; });
    fill(wanted.speed, all.speed, [&](const auto& segment) {
        return segment.cost.duration == 0 ? 0 : metres(segment) / seconds(segment);
    });
    if (wanted.nodes) all.nodes.push_back(segments.front().from_osm_id);
    fill(wanted.nodes, all.nodes, [](const auto& segment) { return segment.to_osm_id; });
    fill(wanted.datasources, all.datasources, [&](const auto& segment) { return source_of(graph, segment); });
    if (const auto names = query.engine.source_names(); wanted.datasources)
        all.datasource_names.assign(names.begin(), names.end());
    fill(wanted.labels, all.labels, [&](const auto& segment) { return label_names_of(query, segment.node); });
    fill(wanted.ways, all.ways, [&](const auto& segment) { return graph.way_runs[run_of(segment)].way; });
    fill(wanted.maxspeed, all.maxspeed, [&](const auto& segment) {
        return graph.speed_limits[run_of(segment)][index(graph.direction_of(segment.node))];
    });
    fill(wanted.road_class, all.road_class,
         [&](const auto& segment) { return road_class_of(graph.way_of(segment.node)); });
    if (!wanted.congestion) return all;
    const Graph extracted = query.engine.dataset().extracted_graph(query.engine.metric().speeds);
    fill(true, all.congestion,
         [&](const auto& segment) { return std::string{congestion_on(graph, extracted, segment)}; });
    return all;
}

Lengths label_lengths(const Query& query, std::span<const Path> paths) {
    const Flags met = flags_along(paths);
    const std::vector<LabelledLength> lengths = labelled_lengths(query.graph(), paths);
    const std::vector<Flags>& label_flags = query.catalog().vehicles[query.rules.vehicle].label_flags;
    Lengths found;
    for (std::size_t label = 0; label < label_flags.size(); ++label) {
        if (!met.intersects(label_flags[label])) continue;
        double centimetres = 0;
        for (const LabelledLength& length : lengths)
            if (query.graph()[length.labels].flags().intersects(label_flags[label]))
                centimetres += length.centimetres;
        found.emplace_back(query.catalog().labels[label].name, to_metres(centimetres));
    }
    return found;
}

Lengths country_lengths(const Query& query, std::span<const Path> paths) {
    const Graph& graph = query.graph();
    const Flags& border = query.catalog().border_flag;
    CountryLengths lengths;
    for (const Path& path : paths)
        if (border.any() && !path.labels.flags().intersects(border))
            lengths.add(graph.site_of(graph.road_of(path.nodes.front())).countries[0], path.cost.length);
        else
            for (std::size_t number = 0; number < path.nodes.size(); ++number)
                lengths.add(graph, path, number);
    return lengths.in_metres();
}

}  // namespace sidestep
