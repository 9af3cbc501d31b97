#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "base/time/moment.hpp"
#include "base/util/progress.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// One member of an OSM relation.
struct OsmMember {
    enum class Kind : std::uint8_t { node, way, relation };

    Kind kind;
    OsmId id;
    std::string_view role;
};

/// Receives consecutive objects of a file, in parallel with other batches. Arguments are valid only during
/// the call. A deleted way or relation comes with no nodes, members or tags, since it may replace an earlier
/// one.
class OsmBatch {
public:
    virtual ~OsmBatch() = default;

    virtual void add_node(OsmId /*id*/, Coordinate /*location*/, Tags /*tags*/) {}
    virtual void add_deleted_node(OsmId /*id*/) {}
    /// A node's location that is stored on a way.
    virtual void add_location(OsmId /*id*/, Coordinate /*location*/) {}
    virtual void add_way(OsmId /*id*/, std::span<const OsmId> /*nodes*/, Tags /*tags*/) {}
    virtual void add_relation(OsmId /*id*/, std::span<const OsmMember> /*members*/, Tags /*tags*/) {}
    /// Called last, for one batch at a time, in the order of the file.
    virtual void commit() = 0;
};

/// A map file, whose format is told from its first bytes. Every failure throws an `Error` that names it.
class OsmFile {
public:
    using MakeBatch = std::function<std::unique_ptr<OsmBatch>()>;

    explicit OsmFile(std::filesystem::path path);

    /// An estimate of the map's size in PBF format.
    std::uint64_t bytes_as_pbf() const;
    /// The map's replication timestamp in ISO 8601, or empty. It is known once the file has been read.
    const std::string& timestamp() const { return timestamp_; }
    /// The day on which the map was made: the latest in its header or on its ways and relations, or else that
    /// of the file's last change. It is known after `read_ways_and_relations`.
    std::chrono::local_days date() const;

    void read_ways_and_relations(const MakeBatch& make_batch, Progress& progress);
    /// Reads the ways alone, for the members of relations.
    void read_members(const MakeBatch& make_batch, Progress& progress);
    /// Reads the nodes, and any locations that are stored on ways.
    void read_nodes(const MakeBatch& make_batch, Progress& progress);

private:
    enum class Pass : std::uint8_t { ways, members, nodes };

    void read(Pass pass, const MakeBatch& make_batch, Progress& progress);
    void note_time(std::string_view text);
    void feed(auto& reader, Pass pass, const MakeBatch& make_batch, Progress& progress);

    std::filesystem::path path_;
    std::uint64_t bytes_;
    /// "pbf", "osm" or "packed osm".
    std::string format_;
    std::string timestamp_;
    /// The latest time that the pass over ways has met.
    UtcTime latest_;
    bool has_locations_on_ways_ = false;
};

}  // namespace sidestep
