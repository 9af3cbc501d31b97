#pragma once

#include <array>
#include <limits>
#include <string>
#include <vector>

#include "base/geo/polygon.hpp"
#include "base/util/growing_array.hpp"
#include "base/util/interner.hpp"
#include "base/util/packed_array.hpp"
#include "dataset/graph/places.hpp"
#include "extractor/osm/memory.hpp"
#include "extractor/osm/report.hpp"
#include "extractor/osm/timetables.hpp"
#include "profiles/tags/readings.hpp"

// The part of an OSM file that a profile uses: ways over shared vertices, and turn restrictions.

namespace sidestep {

/// An OSM node that some road refers to, numbered in the order of OSM ids.
enum class VertexId : std::uint32_t {};
/// These three ids are entries in `MapTables::attributes`, `tags` and `signs`.
enum class AttributesId : std::uint32_t {};
enum class TagsId : std::uint32_t {};
enum class SignsId : std::uint32_t {};

/// Hashes a record by its bytes. The record must have no padding.
struct HashOfBytes {
    template <class Record>
    std::size_t operator()(const Record& record) const noexcept {
        return std::hash<std::string_view>{}({reinterpret_cast<const char*>(&record), sizeof record});
    }
};

/// The speeds and labels of a way: a `WayReading` without its names and signs.
struct TravelAttributes {
    struct PerDirection {
        /// Zeros where the direction is closed.
        MetricSpeeds speeds{};
        VariantSpeedsId variant_speeds{};
        LabelsId labels{};
        TimetableId timetable{};

        bool is_open() const { return speeds[0].kmh > 0; }
        friend bool operator==(const PerDirection&, const PerDirection&) = default;
    };

    std::array<PerDirection, 2> directions;
    /// The tagged time for the whole way and the time to board it, in seconds, or 0 for none.
    float duration = 0;
    Delays boarding_times{};

    friend bool operator==(const TravelAttributes&, const TravelAttributes&) = default;
};

/// A way's speed limit signs and turn lanes. They do not affect routing, so a change does not end a road.
struct WaySigns {
    SpeedLimits speed_limits{};
    std::array<TextId, 2> turn_lanes{};

    friend bool operator==(const WaySigns&, const WaySigns&) = default;
};

/// The distinct values that ways and roads refer to.
struct MapTables {
    Interner<LabelsId, Labels, Labels::Hash> labels;
    Interner<AttributesId, TravelAttributes, HashOfBytes> attributes;
    Interner<WayId, Way, HashOfBytes> ways;
    Interner<SiteId, Site, HashOfBytes> sites;
    Interner<SignsId, WaySigns, HashOfBytes> signs;
    /// The values of `WayReading::tags_to_read_again`.
    Interner<TagsId, std::string> tags;
    Timetables timetables;

    /// Without `flags`, the attributes lack scoped bans and timetables.
    AttributesId intern_attributes(const WayReading& reading, MapFlags* flags = nullptr);
};

/// An OSM way that the profile takes as a road, or a synthetic way: from a relation, or across a square.
struct MapWay {
    /// The id of every synthetic way. It sorts after the ids of the map's own ways.
    static constexpr OsmId made = std::numeric_limits<OsmId>::max();

    OsmId id;
    /// The range of the way's vertices in `RoadMap::refs`. No vertex directly follows itself.
    std::uint64_t first_ref : 40;
    /// A `SignsId`.
    std::uint64_t signs : 22;
    /// Whether the way's tags give the driving side.
    std::uint64_t has_driving_side : 1;
    std::uint64_t is_underground : 1;
    std::uint32_t ref_count;
    AttributesId attributes;
    WayId way;
    /// Unless this is 0, the attributes are not final and these tags must be read again.
    TagsId tags;
};

/// A closed line, as a range of `RoadMap::refs` whose last vertex is its first.
struct MapRing {
    std::uint64_t first_ref;
    std::uint32_t ref_count;
    bool is_inner = false;
};

/// A square, or another surface that can be crossed in any direction.
struct MapArea {
    std::vector<MapRing> rings;
    /// One of the ways along the rings. Ways across the area copy its attributes.
    MapWay outline;

    /// The most refs that the ways across the area may take.
    std::uint64_t spare_refs() const {
        std::uint64_t count = 0;
        for (const MapRing& ring : rings) count += 12 * std::uint64_t{ring.ref_count};
        return count;
    }
};

/// The rings of a country's boundary relation that the map has.
struct MapBorder {
    Country country;
    std::vector<MapRing> rings;
    bool is_whole;
};

/// The whole boundary of a region with holidays of its own.
struct MapRegion {
    /// The ISO 3166-2 code.
    std::string code;
    std::vector<MapRing> rings;
};

/// A ferry's route relation with a `duration`, in seconds.
struct FerryRoute {
    double duration;
    /// Indices in `RoadMap::ways`.
    std::vector<std::uint32_t> ways;
};

/// The turn that a restriction's sign shows. It picks the turn where the members allow several.
enum class SignedTurn : std::uint8_t { unknown, left, right, straight, back };

/// A `RestrictionReading` after its flags and timetable have been allocated.
struct TurnRule {
    bool is_only;
    /// Whether the turn is banned for every vehicle at all times. If not, it stays in the graph with
    /// `attributes`.
    bool binds_all;
    TimedLabels attributes;
};

/// An OSM turn restriction relation, with its members by role.
struct MapRestriction {
    OsmId id;
    std::vector<OsmId> from_ways;
    std::vector<OsmId> via_nodes;
    std::vector<OsmId> via_ways;
    std::vector<OsmId> to_ways;
    SignedTurn sign;
    /// `rules` take the place of `readings` once all ways are read.
    std::vector<RestrictionReading> readings;
    std::vector<TurnRule> rules;
    /// The packed tags of a restriction with conditions, which are read again when the map's date is known.
    std::string tags;
};

/// A vertex whose tags affect routing, such as a barrier or a traffic signal.
struct TaggedVertex {
    VertexId vertex;
    /// Whether it stops every vehicle at all times.
    bool blocks;
    bool is_turning_place;
    /// `passages` and `delays` are indexed by `Direction`, as in `NodeReading`.
    std::array<TimedLabels, 2> passages;
    std::array<Delays, 2> delays;
};

/// The roads and restrictions of a map, before ways are split and joined.
struct RoadMap {
    /// The location of a vertex that the file lacks.
    static constexpr Coordinate nowhere{0, std::numeric_limits<std::int32_t>::max()};

    // These three arrays are sorted by OSM id, and hold each OSM object once.
    GrowingArray<MapWay> ways;
    std::vector<MapRestriction> restrictions;
    std::vector<TaggedVertex> tagged;

    /// The OSM id of each of `ways`, or 0 for a synthetic one. Filled just before `ways` is freed.
    PackedArray<OsmId> way_ids;
    /// The signs of each of `ways`, filled with `way_ids`.
    PackedArray<SignsId> way_signs;

    std::vector<ManeuverOverride> maneuver_overrides;
    /// Sorted.
    std::vector<VertexId> mini_roundabouts;
    std::vector<NamedPlace> settlements;

    std::vector<MapArea> areas;
    std::vector<MapBorder> borders;
    std::vector<MapRegion> regions;
    std::vector<FerryRoute> ferry_routes;

    /// The refs from `used_refs` on are spare, for the ways across areas.
    ScratchArray<VertexId> refs;
    std::uint64_t used_refs = 0;
    /// `osm_ids` and `locations` are indexed by `VertexId`.
    PackedArray<OsmId> osm_ids;
    ScratchArray<Coordinate> locations;

    MapTables tables;
    std::vector<std::uint64_t> first_string;
    std::vector<char> string_pool;
    UnreadTally unread;

    /// Appends valid UTF-8 to the string pool. `WayTable::finish` must have begun the pool.
    TextId add_text(std::string_view text) {
        string_pool.insert(string_pool.end(), text.begin(), text.end());
        first_string.push_back(string_pool.size());
        return id_at<TextId>(first_string.size() - 2);
    }
    Coordinate location_of(VertexId vertex) const { return locations[index(vertex)]; }
    bool is_present(VertexId vertex) const { return location_of(vertex) != nowhere; }
    std::span<const VertexId> vertices_of(const MapWay& way) const {
        return refs.subspan(way.first_ref, way.ref_count);
    }
    std::span<const VertexId> vertices_of(const MapRing& ring) const {
        return refs.subspan(ring.first_ref, ring.ref_count);
    }
    /// The polygons that rings form, or none if the file lacks one of their vertices.
    std::vector<Polygon> polygons_of(std::span<const MapRing> rings) const;
    /// Sorts `ways` by id, and keeps the last version of each unless that has no refs.
    void keep_last_ways();
    /// The way with this id, or null.
    const MapWay* find_way(OsmId id) const;
    /// The vertex of an OSM node, or `none` if no road refers to it.
    VertexId find_vertex(OsmId id) const;
};

}  // namespace sidestep
