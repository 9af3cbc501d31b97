#include "extractor/osm/osm_file.hpp"

#include <fcntl.h>
#include <osmium/io/pbf_input.hpp>

#include "base/util/error.hpp"
#include "base/util/file.hpp"
#include "base/util/in_order.hpp"
#include "extractor/osm/byte_stream.hpp"
#include "extractor/osm/xml_reader.hpp"

namespace sidestep {
namespace {

std::uint64_t size_of_map(const std::filesystem::path& path) {
    if (std::filesystem::exists(path) && !std::filesystem::is_regular_file(path))
        throw Error{"{} is not a file; a map is an .osm.pbf, .osm, .osm.gz or .osm.bz2 file", path.string()};
    const std::uint64_t bytes = File{path, O_RDONLY}.size();
    if (bytes == 0) throw Error{"{} is empty; download or export the map again", path.string()};
    return bytes;
}

bool begins_as_pbf(std::string_view start) { return start.find("\x09OSMHeader") != std::string_view::npos; }

void refuse_packed_pbf(const std::filesystem::path& path, std::string_view unpacker) {
    std::string start(64, '\0');
    try {
        ByteStream::open(path)->read(start);
    } catch (const std::runtime_error&) {
        // Reading the map will say that it is damaged.
        return;
    }
    if (begins_as_pbf(start))
        throw Error{"{} is a PBF file that has been compressed again; unpack it with {}", path.string(),
                    unpacker};
}

std::string format_of_map(const std::filesystem::path& path, std::uint64_t bytes) {
    using namespace std::string_view_literals;
    std::string start(std::min<std::uint64_t>(bytes, 256), '\0');
    File{path, O_RDONLY}.read_at(0, std::as_writable_bytes(std::span{start}));
    if (start.starts_with("\x1F\x8B") || start.starts_with("BZh")) {
        refuse_packed_pbf(path, start.starts_with("BZh") ? "bunzip2" : "gunzip");
        return "packed osm";
    }
    for (const auto& [magic, unpacker] :
         {std::pair{"\xFD\x37zXZ", "unxz"}, std::pair{"\x28\xB5\x2F\xFD", "unzstd"},
          std::pair{"\x04\x22\x4D\x18", "unlz4"}})
        if (start.starts_with(magic))
            throw Error{"{} is compressed; unpack it with {}", path.string(), unpacker};
    if (start.starts_with("PK\3\4")) throw Error{"{} is a ZIP archive; unpack the map first", path.string()};
    const auto first_character = start.find_first_not_of("\xEF\xBB\xBF\xFF\xFE\0 \t\r\n"sv);
    if (begins_as_pbf(start)) return "pbf";
    if (first_character != std::string::npos && start[first_character] == '<') return "osm";
    throw Error{"{} is not OpenStreetMap data; a map is an .osm.pbf, .osm, .osm.gz or .osm.bz2 file",
                path.string()};
}

/// Passes the objects of one osmium buffer to a batch.
class BatchFeeder {
public:
    explicit BatchFeeder(OsmBatch& batch) : batch_{batch} {}

    void feed_nodes(const osmium::memory::Buffer& buffer) {
        for (const auto& node : buffer.select<osmium::Node>())
            if (!node.visible())
                batch_.add_deleted_node(node.id());
            else if (node.location().valid())
                batch_.add_node(node.id(), {node.location().x(), node.location().y()}, tags_of(node));
        for (const auto& way : buffer.select<osmium::Way>())
            for (const auto& node : way.nodes())
                if (way.visible() && node.location().valid())
                    batch_.add_location(node.ref(), {node.x(), node.y()});
    }

    /// Returns whether any way in `buffer` stores the locations of its nodes.
    bool feed_ways(const osmium::memory::Buffer& buffer) {
        bool has_locations = false;
        std::vector<OsmId> nodes;
        for (const auto& way : buffer.select<osmium::Way>()) {
            if (!way.visible()) batch_.add_way(way.id(), {}, {});
            if (!way.visible() || way.nodes().empty()) continue;
            has_locations |= way.nodes().front().location().valid();
            nodes.clear();
            for (const auto& node : way.nodes()) nodes.push_back(node.ref());
            batch_.add_way(way.id(), nodes, tags_of(way));
        }
        return has_locations;
    }

    void feed_relations(const osmium::memory::Buffer& buffer) {
        std::vector<OsmMember> members;
        for (const auto& relation : buffer.select<osmium::Relation>()) {
            if (!relation.visible()) {
                batch_.add_relation(relation.id(), {}, {});
                continue;
            }
            members.clear();
            for (const auto& member : relation.members()) {
                const auto kind = static_cast<OsmMember::Kind>(osmium::item_type_to_nwr_index(member.type()));
                members.push_back({kind, member.ref(), member.role()});
            }
            batch_.add_relation(relation.id(), members, tags_of(relation));
        }
    }

private:
    Tags tags_of(const osmium::OSMObject& object) {
        tags_.clear();
        for (const auto& tag : object.tags()) tags_.emplace_back(tag.key(), tag.value());
        return tags_;
    }

    OsmBatch& batch_;
    std::vector<Tag> tags_;
};

UtcTime latest_edit_in(const osmium::memory::Buffer& buffer) {
    osmium::Timestamp latest;
    for (const auto& object : buffer.select<osmium::OSMObject>())
        latest = std::max(latest, object.timestamp());
    return UtcTime{std::chrono::seconds{latest.seconds_since_epoch()}};
}

}  // namespace

OsmFile::OsmFile(std::filesystem::path path)
    : path_{std::move(path)}, bytes_{size_of_map(path_)}, format_{format_of_map(path_, bytes_)} {}

std::uint64_t OsmFile::bytes_as_pbf() const {
    return bytes_ / (format_ == "pbf" ? 1 : format_ == "osm" ? 20 : 2);
}

void OsmFile::note_time(std::string_view text) {
    if (const auto time = parse_iso_time(text))
        latest_ = std::max(latest_, UtcTime{time->local.time_since_epoch()});
}

std::chrono::local_days OsmFile::date() const {
    using namespace std::chrono;
    // A time from before OpenStreetMap began stands for none.
    const UtcTime made =
        latest_ >= sys_days{2004y / 1 / 1}
            ? latest_
            : floor<milliseconds>(file_clock::to_sys(std::filesystem::last_write_time(path_)));
    return local_days{floor<days>(std::min(made, present_time())).time_since_epoch()};
}

void OsmFile::read_ways_and_relations(const MakeBatch& make_batch, Progress& progress) {
    progress.begin("Reading ways", bytes_);
    read(Pass::ways, make_batch, progress);
}

void OsmFile::read_members(const MakeBatch& make_batch, Progress& progress) {
    progress.begin("Reading the ways of relations", bytes_);
    read(Pass::members, make_batch, progress);
}

void OsmFile::read_nodes(const MakeBatch& make_batch, Progress& progress) {
    progress.begin("Reading nodes", bytes_);
    read(Pass::nodes, make_batch, progress);
}

void OsmFile::feed(auto& reader, Pass pass, const MakeBatch& make_batch, Progress& progress) {
    run_in_order([&]() -> OrderedJob {
        auto buffer = std::make_shared<osmium::memory::Buffer>(reader.read());
        if (!*buffer) return {};
        progress.reach(std::min<std::uint64_t>(reader.offset(), bytes_));
        return [&, buffer]() -> Commit {
            const std::shared_ptr<OsmBatch> batch = make_batch();
            BatchFeeder feeder{*batch};
            bool has_locations = false;
            if (pass == Pass::nodes) {
                feeder.feed_nodes(*buffer);
            } else {
                has_locations = feeder.feed_ways(*buffer);
                feeder.feed_relations(*buffer);
            }
            const UtcTime latest = pass == Pass::ways ? latest_edit_in(*buffer) : UtcTime{};
            return [this, batch, has_locations, latest] {
                latest_ = std::max(latest_, latest);
                has_locations_on_ways_ |= has_locations;
                batch->commit();
            };
        };
    });
}

void OsmFile::read(Pass pass, const MakeBatch& make_batch, Progress& progress) try {
    namespace kinds = osmium::osm_entity_bits;
    const auto wanted = pass == Pass::ways       ? kinds::way | kinds::relation
                        : pass == Pass::members  ? kinds::way
                        : has_locations_on_ways_ ? kinds::node | kinds::way
                                                 : kinds::node;
    if (format_ != "pbf") {
        XmlReader reader{path_, wanted};
        feed(reader, pass, make_batch, progress);
        if (pass == Pass::ways) note_time(reader.latest_time());
        return;
    }
    osmium::thread::Pool pool{allowed_threads()};
    // Osmium takes some relative names for standard input or for an address to download.
    const osmium::io::File file{std::filesystem::absolute(path_), format_};
    const auto header = osmium::io::Reader{file, kinds::nothing, pool}.header();
    if (header.has_multiple_object_versions())
        throw Error{"{} holds changes or history, not a map; make one with osmium time-filter",
                    path_.string()};
    timestamp_ = header.get("osmosis_replication_timestamp");
    note_time(timestamp_);
    const bool needs_times = pass == Pass::ways && timestamp_.empty();
    osmium::io::Reader reader{file, wanted, pool,
                              needs_times ? osmium::io::read_meta::yes : osmium::io::read_meta::no};
    feed(reader, pass, make_batch, progress);
    reader.close();
} catch (const Error&) {
    throw;
} catch (const std::bad_alloc&) {
    throw;
} catch (const std::exception& failure) {
    const std::string_view cause = failure.what();
    if (cause.find("not implemented") != std::string_view::npos ||
        cause.find("not supported") != std::string_view::npos)
        throw Error{
            "{} is a kind of PBF that Sidestep cannot read ({}); write it again with zlib or lz4 blocks",
            path_.string(), cause};
    throw Error{"{} is cut short, damaged or not OpenStreetMap data ({}); download or export the map again",
                path_.string(), failure.what()};
}

}  // namespace sidestep
