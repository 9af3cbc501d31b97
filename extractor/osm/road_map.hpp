#pragma once

#include <array>
#include <limits>
#include <string>
#include <vector>

#include "core/util/interner.hpp"
#include "extractor/osm/memory.hpp"
#include "extractor/osm/unread_tally.hpp"
#include "profiles/tags/readings.hpp"

// The part of a map that a profile cares for, as the file has it: ways over shared vertices.

namespace sidestep {

/// An OSM node that some road refers to, numbered in the order of OSM ids.
enum class VertexId : std::uint32_t {};
enum class MannerId : std::uint32_t {};

/// For records without padding.
struct HashOfBytes {
    template <class Record>
    std::size_t operator()(const Record& record) const noexcept {
        return std::hash<std::string_view>{}({reinterpret_cast<const char*>(&record), sizeof record});
    }
};

/// How a way is travelled: a `WayReading` without its words.
struct Manner {
    struct Pace {
        /// In km/h, or 0 where the direction is closed.
        float speed = 0;
        float weight_factor = 0;
        LabelsId labels{};

        bool is_open() const { return speed > 0; }
        friend bool operator==(const Pace&, const Pace&) = default;
    };

    std::array<Pace, 2> paces;
    /// In seconds, or 0 for none.
    float duration = 0;
    float boarding_time = 0;

    friend bool operator==(const Manner&, const Manner&) = default;
};

/// The distinct values that ways and roads refer to.
struct MapTables {
    Interner<LabelsId, Labels, Labels::Hash> labels;
    Interner<MannerId, Manner, HashOfBytes> manners;
    Interner<WayId, Way, HashOfBytes> ways;
};

struct MapWay {
    OsmId id;
    /// Its vertices, in `RoadMap::refs`. None follows itself.
    std::uint64_t first_ref;
    std::uint32_t ref_count;
    MannerId manner;
    WayId way;
    /// Whether its tags say on which side traffic drives.
    bool knows_side;
};

/// What a restriction's sign shows, which tells the turns apart where its members do not.
enum class SignedTurn : std::uint8_t { unknown, left, right, straight, back };

struct MapRestriction {
    OsmId id;
    std::vector<OsmId> from_ways;
    std::vector<OsmId> via_nodes;
    std::vector<OsmId> via_ways;
    std::vector<OsmId> to_ways;
    SignedTurn sign;
    std::vector<RestrictionReading> readings;
};

struct MarkedVertex {
    VertexId vertex;
    NodeReading reading;
};

struct RoadMap {
    /// The location of a vertex that the file lacks.
    static constexpr Coordinate nowhere{0, std::numeric_limits<std::int32_t>::max()};

    // Each of these is sorted by id, and has no id twice.
    std::vector<MapWay> ways;
    std::vector<MapRestriction> restrictions;
    std::vector<MarkedVertex> marked;

    std::vector<VertexId> refs;
    /// By vertex.
    ScratchArray<OsmId> osm_ids;
    ScratchArray<Coordinate> locations;

    MapTables tables;
    std::vector<std::uint64_t> first_string;
    std::vector<char> string_pool;
    UnreadTally unread;

    Coordinate location_of(VertexId vertex) const { return locations[index(vertex)]; }
    bool is_present(VertexId vertex) const { return location_of(vertex) != nowhere; }
    std::span<const VertexId> vertices_of(const MapWay& way) const {
        return std::span{refs}.subspan(way.first_ref, way.ref_count);
    }
    /// Null if there is none.
    const MapWay* find_way(OsmId id) const;
    /// `none` if no road refers to it.
    VertexId find_vertex(OsmId id) const;
};

class OsmFile;
class Profile;

/// Reads the file twice: first the ways, then only those nodes that they need. `scratch_folder` is where
/// the arrays by vertex lie, or empty for memory.
RoadMap read_road_map(OsmFile& file, const Profile& profile, const std::filesystem::path& scratch_folder,
                      Progress& progress);

}  // namespace sidestep
