#include "tests/support/sketch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <sstream>

#include "base/util/error.hpp"
#include "base/util/strings.hpp"
#include "contractor/contract.hpp"
#include "contractor/contract_dataset.hpp"
#include "contractor/labelled_graph.hpp"

namespace sidestep {
namespace {

std::string xml_escaped(std::string_view text) {
    std::string escaped;
    for (const char letter : text)
        if (std::string_view{"<>&\"\n\t"}.find(letter) == std::string_view::npos)
            escaped += letter;
        else
            escaped += fmt::format("&#{};", int{letter});
    return escaped;
}

std::string tags_xml(const SketchTags& tags) {
    std::string xml;
    for (const auto& [key, value] : tags)
        xml += fmt::format(R"(<tag k="{}" v="{}"/>)", xml_escaped(key), xml_escaped(value));
    return xml;
}

std::vector<std::string> drawn_lines(const std::string& drawing) {
    std::vector<std::string> lines;
    std::istringstream text{drawing};
    for (std::string line; std::getline(text, line);) lines.push_back(line);
    if (lines.empty()) return lines;
    std::size_t indent = std::string::npos;
    for (std::size_t row = 1; row < lines.size(); ++row)
        indent = std::min(indent, lines[row].find_first_not_of(' '));
    for (std::size_t row = 1; row < lines.size(); ++row) lines[row].erase(0, indent);
    if (lines.front().empty()) lines.erase(lines.begin());
    return lines;
}

HierarchyData contract_to_a_core(const Graph& graph) {
    HierarchyData data = contract(turn_graph_of(graph), {.degree_limit = 4});
    if (view_of(data).core_size() == 0) {
        std::vector<Round> rounds = data.rounds;
        for (std::size_t node = 0; node < rounds.size(); ++node)
            if (data.ranks[node] >= rounds.size() / 2) rounds[node] = core_round;
        data = contract(turn_graph_of(graph), {.degree_limit = 0, .fixed_order = rounds});
    }
    if (view_of(data).core_size() == 0) throw Error{"the map has no core"};
    return data;
}

}  // namespace

std::string BuiltMap::letters_along(std::span<const Coordinate> line) const {
    std::string letters;
    for (const Coordinate point : line)
        for (const auto& [mark, place] : marks)
            if (std::isalpha(mark) && metres_between(point, place) < 1 && !letters.ends_with(mark))
                letters += mark;
    return letters;
}

std::vector<std::size_t> all_metrics_of(const Dataset& dataset) {
    std::vector<std::size_t> metrics;
    for (std::size_t metric = 0; metric < dataset.catalog().metrics.size(); ++metric)
        if (!dataset.catalog().metrics[metric].is_variant) metrics.push_back(metric);
    return metrics;
}

BuiltMap build_map(const ExtractOptions& options, Stage stage) {
    const auto folder = std::make_shared<TemporaryFolder>();
    const DatasetWriter writer{folder->path() / "map.sidestep"};
    ExtractionReport report = extract_dataset(writer, options);
    const Dataset extracted = Dataset::open_extracted(writer.folder());
    if (stage == Stage::extracted) return {folder, extracted, std::move(report)};
    if (stage == Stage::with_core) {
        HierarchyWriter file{writer};
        for (std::size_t metric = 0; metric < extracted.catalog().base_metric_count(); ++metric)
            file.add(metric, view_of(contract_to_a_core(extracted.graph({metric, metric}))));
        file.commit(extracted);
    } else {
        contract_dataset(writer, extracted, {0, all_metrics_of(extracted)});
    }
    return {folder, Dataset::open(writer.folder()), std::move(report)};
}

Sketch& Sketch::step(double metres) {
    step_ = metres;
    return *this;
}

Sketch& Sketch::origin(double lon, double lat) {
    lon_ = lon;
    lat_ = lat;
    return *this;
}

Sketch& Sketch::way(std::string_view nodes, SketchTags tags) {
    const auto is_kind = [](const auto& tag) { return tag.first == "highway" || tag.first == "route"; };
    if (std::ranges::none_of(tags, is_kind)) tags.emplace_back("highway", "residential");
    ways_.emplace_back(nodes, std::move(tags));
    return *this;
}

Sketch& Sketch::node(std::string_view letter, SketchTags tags) {
    node_tags_[letter.front()] = std::move(tags);
    return *this;
}

Sketch& Sketch::restriction(SketchTags members_and_tags) {
    members_and_tags.emplace(members_and_tags.begin(), "type", "restriction");
    return relation(std::move(members_and_tags));
}

Sketch& Sketch::bare_way(std::string_view nodes) {
    ways_.emplace_back(nodes, SketchTags{});
    return *this;
}

Sketch& Sketch::relation(SketchTags members_and_tags) {
    relations_.push_back(std::move(members_and_tags));
    return *this;
}

Sketch& Sketch::profile(std::string_view name_or_toml) {
    profile_ = name_or_toml;
    return *this;
}

Sketch& Sketch::zones(std::string_view geojson) {
    zones_ = geojson;
    return *this;
}

std::map<char, Coordinate> Sketch::marks() const {
    const double degrees = step_ / metres_per_degree;
    const auto lines = drawn_lines(drawing_);
    std::map<char, Coordinate> marks;
    for (std::size_t row = 0; row < lines.size(); ++row)
        for (std::size_t column = 0; column < lines[row].size(); ++column)
            if (const char mark = lines[row][column]; std::isalnum(mark))
                marks[mark] = Coordinate::from_degrees(std::remainder(lon_ + column * degrees, 360),
                                                       lat_ - row * degrees);
    return marks;
}

std::string Sketch::relation_xml(const SketchTags& members_and_tags) const {
    std::string members;
    SketchTags tags;
    for (const auto& [key, value] : members_and_tags) {
        if (!text::is_one_of(key, {"from", "via", "to", "outer", "inner", "member"})) {
            tags.emplace_back(key, value);
            continue;
        }
        const bool is_node = value.size() == 1;
        const auto way = std::ranges::find(ways_, value, [](const auto& entry) { return entry.first; });
        members += fmt::format(R"(<member type="{}" ref="{}" role="{}"/>)", is_node ? "node" : "way",
                               is_node ? value.front() : way - ways_.begin() + 1, key == "member" ? "" : key);
    }
    return members + tags_xml(tags);
}

std::string Sketch::to_xml() const {
    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n";
    for (const auto& [mark, place] : marks())
        if (std::isalpha(mark))
            xml += fmt::format("<node id=\"{}\" lon=\"{:.7f}\" lat=\"{:.7f}\">{}</node>\n", int{mark},
                               place.lon(), place.lat(),
                               node_tags_.contains(mark) ? tags_xml(node_tags_.at(mark)) : "");
    int id = 0;
    for (const auto& [nodes, tags] : ways_) {
        xml += fmt::format(R"(<way id="{}">)", ++id);
        for (const char letter : nodes) xml += fmt::format(R"(<nd ref="{}"/>)", int{letter});
        xml += tags_xml(tags) + "</way>\n";
    }
    id = 0;
    for (const SketchTags& members_and_tags : relations_)
        xml += fmt::format("<relation id=\"{}\">{}</relation>\n", ++id, relation_xml(members_and_tags));
    return xml + "</osm>\n";
}

BuiltMap Sketch::build(Stage stage) const {
    const TemporaryFolder sources;
    ExtractOptions options{.map = sources.write("sketch.osm", to_xml()), .profile = profile_};
    if (profile_.find('=') != std::string::npos) options.profile = sources.write("sketch.toml", profile_);
    if (!zones_.empty()) options.zones = sources.write("zones.geojson", zones_);
    BuiltMap built = build_map(options, stage);
    built.marks = marks();
    return built;
}

}  // namespace sidestep
