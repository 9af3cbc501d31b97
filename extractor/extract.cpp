#include "extractor/extract.hpp"

#include "core/graph/spatial_index.hpp"
#include "core/util/error.hpp"
#include "core/util/utf8.hpp"
#include "extractor/connectivity/connectivity.hpp"
#include "extractor/fingerprint.hpp"
#include "extractor/osm/osm_file.hpp"
#include "extractor/roads/roads.hpp"
#include "extractor/turns/turns.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

[[noreturn]] void fail_without_roads(const ExtractOptions& options, const Profile& profile,
                                     const RoadMap& map) {
    if (map.ways.empty())
        throw Error{
            "{} has no roads for the profile {}; check that the file is whole and has ways with a highway "
            "tag",
            options.map.string(), profile.catalog().profile};
    throw Error{"{} has no roads: its ways lack their nodes; export the map with them", options.map.string()};
}

GraphDraft draft_graph(RoadMap map, WaySegments segments, const Profile& profile,
                       const std::filesystem::path& scratch_folder, ExtractionReport& report,
                       Progress& progress) {
    report.ways = map.ways.size();
    report.missing_nodes = std::ranges::count(map.locations, RoadMap::nowhere);
    const std::vector<RestrictionPath> paths = trace_restrictions(map, segments, report);
    report.unread = map.unread.most_frequent_first();
    discard(map.ways, map.restrictions);

    GraphDraft draft;
    std::vector<NodeId> forward_nodes =
        build_roads(map, segments, profile.catalog().ticks_per_second, scratch_folder, draft);
    const std::vector<RestrictedTurn> restricted = compile_turn_bans(paths, forward_nodes, draft);
    discard(forward_nodes);
    build_turns(profile, restricted, draft, progress);
    discard(draft.ends, draft.tagged);
    return draft;
}

void count_graph(const Graph& graph, ExtractionReport& report) {
    report.roads = graph.roads.size();
    report.junctions = graph.first_exit.size() - 1;
    report.turns = graph.turns.size();
    for (std::size_t road = 0; road < graph.roads.size(); ++road)
        report.kilometres += to_metres(graph.nodes[2 * road].cost.length) / 1000;
}

}  // namespace

ExtractionReport extract_dataset(const DatasetWriter& writer, const ExtractOptions& options,
                                 Progress& progress) {
    Profile profile = Profile::load(options.profile);
    OsmFile file{options.map};
    const std::string fingerprint = fingerprint_of(options, profile);
    const auto zones = options.zones.empty() ? std::vector<Zone>{} : read_zones(options.zones, profile);
    if (const auto warning = memory_warning(file.bytes_as_pbf(), available_memory())) progress.warn(*warning);

    const auto scratch_folder = options.locations_on_disk ? writer.folder() : std::filesystem::path{};
    RoadMap map = read_road_map(file, profile, scratch_folder, progress);
    progress.begin("Building roads", 0);
    WaySegments segments = split_ways(map, profile, zones);
    if (segments.all.empty()) fail_without_roads(options, profile, map);
    ExtractionReport report;
    GraphDraft draft =
        draft_graph(std::move(map), std::move(segments), profile, scratch_folder, report, progress);

    Catalog catalog = profile.catalog();
    for (const Coordinate point : draft.points) catalog.bounds.extend(point);
    catalog.map_name = valid_utf8(options.map.filename().string());
    catalog.map_timestamp = valid_utf8(file.timestamp());
    catalog.source_fingerprint = fingerprint;

    progress.begin("Finding what connects", 0);
    draft.data.connectivity = compute_connectivity(draft.view(), catalog);
    trim_heap();
    progress.begin("Writing the graph", 0);
    draft.data.index_boxes = build_spatial_index(draft.view());
    writer.write_graph(catalog, draft.view());
    count_graph(draft.view(), report);
    return report;
}

}  // namespace sidestep
