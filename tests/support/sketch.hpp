#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "extractor/extract.hpp"
#include "tests/support/files.hpp"

namespace sidestep {

using SketchTags = std::vector<std::pair<std::string, std::string>>;

/// A map that has been extracted into a folder, which lives as long as any copy of this.
struct BuiltMap {
    std::shared_ptr<const TemporaryFolder> folder;
    Dataset dataset;
    ExtractionReport report;
    /// Where each letter and digit of the drawing lies. Empty for a real map.
    std::map<char, Coordinate> marks;

    Coordinate operator[](char mark) const { return marks.at(mark); }
    /// The letters within a metre of the points of `line`, in order, each stay counted once.
    std::string letters_along(std::span<const Coordinate> line) const;
};

/// How far a map is prepared.
enum class Stage : std::uint8_t {
    extracted,
    /// Contracted in part, so that searches cross both the hierarchy and a core. The degree limit is 4. Where
    /// that leaves no core, the upper half of the nodes is the core. Building throws if it is still empty.
    with_core,
    /// Contracted to the end, with no core, and also under the metric `shortest`.
    contracted
};

std::vector<std::size_t> all_metrics_of(const Dataset& dataset);

/// Prepares a map file in a temporary folder.
BuiltMap build_map(const ExtractOptions& options, Stage stage = Stage::contracted);

/// A map drawn in text. Letters are nodes, whose OSM id is their character code. Digits mark places for
/// waypoints, and all else is decoration. North is up.
///
///     Sketch{R"(
///         a--b
///         c--d)"}.way("ab", {{"toll", "yes"}}).way("acdb").build();
///
/// A drawing may also begin right after the quote, with later lines indented to match: their common indent
/// is then dropped.
class Sketch {
public:
    explicit Sketch(std::string_view drawing) : drawing_{drawing} {}

    /// Metres from one character to the next, across and down: 100 unless given.
    Sketch& step(double metres);
    /// Where the top left corner lies: 1° east on the equator unless given.
    Sketch& origin(double lon, double lat);
    /// A way over these nodes: `highway=residential` unless it has a `highway` or `route` tag. Ways are
    /// numbered from 1. A letter that is not drawn is a node that the file lacks.
    Sketch& way(std::string_view nodes, SketchTags tags = {});
    Sketch& node(std::string_view letter, SketchTags tags);
    /// A relation of `type=restriction`. The keys `from`, `via` and `to`, which may repeat, name its members.
    Sketch& restriction(SketchTags members_and_tags);
    Sketch& restriction(const std::string& kind, const std::string& from, const std::string& via,
                        const std::string& to) {
        return restriction({{"restriction", kind}, {"from", from}, {"via", via}, {"to", to}});
    }
    /// A way with no tags, for a relation.
    Sketch& bare_way(std::string_view nodes);
    /// Any other relation. The keys `outer`, `inner` and `member`, which may repeat, name its ways.
    Sketch& relation(SketchTags members_and_tags);
    /// A built-in profile's name, or the text of a profile.
    Sketch& profile(std::string_view name_or_toml);
    Sketch& zones(std::string_view geojson);

    std::map<char, Coordinate> marks() const;
    std::string to_xml() const;
    BuiltMap build(Stage stage = Stage::contracted) const;

private:
    std::string relation_xml(const SketchTags& members_and_tags) const;

    std::string drawing_;
    double step_ = 100;
    double lon_ = 1;
    double lat_ = 0;
    std::vector<std::pair<std::string, SketchTags>> ways_;
    std::map<char, SketchTags> node_tags_;
    std::vector<SketchTags> relations_;
    std::string profile_ = "car";
    std::string zones_;
};

}  // namespace sidestep
