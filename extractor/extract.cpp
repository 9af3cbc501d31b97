#include "extractor/extract.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <xxhash.h>

#include "base/util/error.hpp"
#include "base/util/file.hpp"
#include "base/util/strings.hpp"
#include "base/util/unicode.hpp"
#include "dataset/files/graph_file.hpp"
#include "extractor/connectivity/connectivity.hpp"
#include "extractor/osm/osm_file.hpp"
#include "extractor/osm/read_map.hpp"
#include "extractor/resources.hpp"
#include "extractor/roads/area_crossings.hpp"
#include "extractor/roads/places.hpp"
#include "extractor/roads/roads.hpp"
#include "extractor/roads/variants.hpp"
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

GraphDraft draft_graph(RoadMap map, WaySegments segments, Profile& profile, GraphWriter& writer,
                       ExtractionReport& report, Progress& progress) {
    report.ways = std::ranges::count_if(map.ways, [](const MapWay& way) { return way.id != MapWay::made; });
    report.missing_nodes = std::ranges::count(map.locations, RoadMap::nowhere);
    const std::vector<RestrictionPath> paths = trace_restrictions(map, segments, report);
    report.unread = map.unread.most_frequent_first();
    Packer<OsmId> way_ids;
    Packer<SignsId> way_signs;
    for (const MapWay& way : map.ways) {
        way_ids.push_back(way.id == MapWay::made ? 0 : way.id);
        way_signs.push_back(id_at<SignsId>(way.signs));
    }
    map.way_ids = std::move(way_ids).finish();
    map.way_signs = std::move(way_signs).finish();
    discard(map.ways, map.restrictions);

    GraphDraft draft;
    std::vector<NodeId> forward_nodes = build_roads(map, segments, writer, draft);
    const std::vector<RestrictedTurn> restricted =
        compile_turn_bans(paths, forward_nodes, profile.narrow_median(), draft);
    discard(forward_nodes);
    build_nodes(profile.catalog(), draft);
    build_turns(profile, restricted, draft, progress);
    draft.timetables.store(profile.catalog(), draft.labels, draft.data);
    discard(draft.timetables, draft.shapes, draft.road_attributes, draft.ends, draft.tagged);
    const Graph graph = draft.view();
    draft.data.name_words = index_names(graph.places, [&](TextId text) { return graph[text]; });
    return draft;
}

void count_graph(const Graph& graph, ExtractionReport& report) {
    report.roads = graph.roads.size();
    report.junctions = graph.exit_ranges.size();
    report.turns = graph.turns.size();
    for (std::size_t road = 0; road < graph.roads.size(); ++road)
        report.kilometres += to_metres(graph.nodes[2 * road].length) / 1000;
}

/// Raise this whenever the same sources give another graph.
constexpr int extractor_revision = 7;

/// Hashes all of a file of up to 256 MiB. For a larger file, hashes 256 MiB in evenly spaced blocks, and the
/// modification time.
std::uint64_t hash_of_file(const std::filesystem::path& path) {
    constexpr std::uint64_t block_size = 1 << 20;
    constexpr std::uint64_t max_blocks = 256;
    const File file{path, O_RDONLY};
    const std::uint64_t size = file.size();
    const std::uint64_t stride = std::max(block_size, size / max_blocks);
    std::uint64_t hash = size;
    if (stride > block_size) hash ^= std::filesystem::last_write_time(path).time_since_epoch().count();
    std::vector<std::byte> block;
    for (std::uint64_t offset = 0; offset < size; offset += stride) {
        block.resize(std::min(block_size, size - offset));
        file.read_at(offset, block);
        hash = XXH3_64bits_withSeed(block.data(), block.size(), hash);
    }
    return hash;
}

}  // namespace

ExtractionReport extract_dataset(const DatasetWriter& writer, const ExtractOptions& options,
                                 Progress& progress) {
    Profile profile = Profile::load(options.profile);
    OsmFile file{options.map};
    const std::string fingerprint = fingerprint_of(options, profile);
    const auto zones =
        options.zones.empty() ? std::vector<Zone>{} : read_zones(options.zones, profile, progress);
    // The label `border` gets its flag before the scoped bans do, as the first flags are the quickest to
    // test.
    profile.border_labels();
    announce_needs(file.bytes_as_pbf(), Resources::at(writer.folder()), progress);

    const auto choose_scratch_folder = [&](WayCounts counts) {
        const Resources resources = Resources::at(writer.folder());
        const bool is_on_disk = options.locations_on_disk || needs_scratch_file(counts, resources);
        check_disk(counts, is_on_disk, resources, progress);
        return is_on_disk ? writer.folder() : std::filesystem::path{};
    };
    RoadMap map = read_road_map(file, profile, choose_scratch_folder, progress);
    progress.begin("Building roads", 0);
    add_area_crossings(map);
    WaySegments segments = split_ways(map, profile, zones);
    if (segments.all.empty()) fail_without_roads(options, profile, map);
    ExtractionReport report;
    GraphWriter graph_writer = writer.begin_graph();
    GraphDraft draft =
        draft_graph(std::move(map), std::move(segments), profile, graph_writer, report, progress);

    Catalog catalog = profile.catalog();
    merge_equal_variants(catalog, draft.data);
    catalog.bounds = draft.bounds;
    catalog.restriction_count = report.restrictions;
    catalog.map_name = valid_utf8(options.map.filename().string());
    catalog.map_timestamp = valid_utf8(file.timestamp());
    catalog.source_fingerprint = fingerprint;
    report.zones = count_zone_roads(zones, draft.view(), catalog.bounds, progress);

    progress.begin("Finding what connects", 0);
    compute_connectivity(draft.view(), catalog, draft.data);
    trim_heap();
    progress.begin("Writing the graph", 0);
    graph_writer.commit(catalog, draft.view());
    count_graph(draft.view(), report);
    return report;
}

std::string fingerprint_of(const ExtractOptions& options, const Profile& profile) {
    return fmt::format("{}-{:016x}-{}-{:x}", extractor_revision, hash_of_file(options.map),
                       profile.fingerprint(), options.zones.empty() ? 0 : hash_of_file(options.zones));
}

std::string source_fingerprint(const ExtractOptions& options) {
    return fingerprint_of(options, Profile::load(options.profile));
}

SourceChanges::SourceChanges(std::string_view stored, std::string_view current) {
    const auto old = text::split(stored, '-');
    const auto now = text::split(current, '-');
    if (old.size() != now.size()) return;
    extractor = old[0] != now[0];
    map = old[1] != now[1];
    profile = old[2] != now[2];
    zones = old[3] != now[3];
    drops_zones = zones && now[3] == "0";
}

}  // namespace sidestep
