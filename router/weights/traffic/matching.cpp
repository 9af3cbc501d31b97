#include "router/weights/traffic/matching.hpp"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <limits>
#include <tuple>

#include "base/util/error.hpp"
#include "base/util/in_order.hpp"
#include "base/util/strings.hpp"
#include "dataset/graph/road_time_zone.hpp"

namespace sidestep {
namespace {

void place_row(const Graph& graph, const RoadPart& part, Direction direction, const Validity& validity,
               RoadSpeed speed, std::vector<RoadSpeed>& placed) {
    speed.node = node_of(part.road, direction);
    if (!graph[speed.node].cost.is_finite()) return;
    const auto points = graph.points_of(part.road);
    const auto count = static_cast<std::uint32_t>(points.size() - 1);
    speed.first_step = direction == Direction::forward ? part.first_segment : count - part.end_segment;
    speed.end_step = speed.first_step + part.end_segment - part.first_segment;
    if (validity.from || validity.until) {
        const TimeZone zone = time_zone_of(graph, part.road, points.front());
        if (validity.from) speed.from = zone.to_utc(*validity.from);
        if (validity.until) speed.until = zone.to_utc(*validity.until);
    }
    placed.push_back(speed);
}

MatchReport report_on(const SpeedFile& file, std::span<const RoadSpeed> matched) {
    constexpr std::size_t max_examples = 5;
    std::vector<bool> is_matched(file.rows.empty() ? 0 : file.rows.back().line + 1);
    for (const RoadSpeed& row : matched) is_matched[row.line] = true;
    MatchReport report{.name = file.name, .unused_columns = file.unused_columns};
    std::uint32_t last_line = 0;
    for (const SpeedRow& row : file.rows) {
        if (std::exchange(last_line, row.line) == row.line) continue;
        ++report.rows;
        if (!is_matched[row.line] && ++report.unmatched_rows <= max_examples)
            report.unmatched_examples.push_back(row);
    }
    return report;
}

std::string description_of(const SpeedRow& row) {
    return fmt::format(
        "line {}: {}", row.line,
        row.names_way() ? fmt::format("way {}", row.from) : fmt::format("{} to {}", row.from, row.to));
}

}  // namespace

MatchedSpeeds match_speeds(const SpeedFile& file, std::size_t source, const Dataset& dataset,
                           const RoadIndex& roads) {
    if (source > std::numeric_limits<SpeedSource>::max())
        throw Error{"a dataset can have at most {} traffic files", std::numeric_limits<SpeedSource>::max()};
    if (dataset.catalog().gaps.contains(Gap::way_ids) && std::ranges::any_of(file.rows, &SpeedRow::names_way))
        throw Error{"{} {}, or name nodes", dataset.folder().string(), describe(Gap::way_ids)};
    const Graph graph = dataset.extracted_graph(0);
    MatchedSpeeds matched;
    run_in_order(file.rows.size(), [&](std::size_t begin, std::size_t end) -> Commit {
        std::vector<RoadSpeed> placed;
        std::vector<RoadPart> parts;
        for (const SpeedRow& row : std::span{file.rows}.subspan(begin, end - begin)) {
            parts.clear();
            row.names_way() ? roads.find_way(row.from, parts) : roads.find_segment(row.from, row.to, parts);
            const RoadSpeed speed{.kmh_bits = std::bit_cast<std::uint32_t>(row.speed),
                                  .source = static_cast<std::uint32_t>(source),
                                  .line = row.line};
            const Validity& validity = file.validities[row.validity];
            for (const RoadPart& part : parts) {
                if (row.to != SpeedRow::backwards)
                    place_row(graph, part, part.direction, validity, speed, placed);
                if (row.to == SpeedRow::backwards || row.to == SpeedRow::both_ways)
                    place_row(graph, part, opposite(part.direction), validity, speed, placed);
            }
        }
        return [&, found = std::move(placed)] {
            matched.rows.insert(matched.rows.end(), found.begin(), found.end());
        };
    });
    tbb::parallel_sort(matched.rows, [](const RoadSpeed& a, const RoadSpeed& b) {
        return std::tie(a.node, a.line, a.first_step) < std::tie(b.node, b.line, b.first_step);
    });
    matched.report = report_on(file, matched.rows);
    return matched;
}

void merge_rows(std::vector<RoadSpeed>& rows, std::span<const RoadSpeed> more) {
    const auto middle = rows.insert(rows.end(), more.begin(), more.end());
    std::ranges::inplace_merge(rows, middle, {}, &RoadSpeed::node);
}

void MatchReport::refuse_if_it_misses() const {
    if (misses_map())
        throw Error{
            "no row of {} matches a road of this map, such as {}. Nodes must be neighbours, in a direction "
            "that is open. For no traffic, give a header alone",
            name, description_of(unmatched_examples.front())};
}

std::string MatchReport::remarks() const {
    const std::string file = text::escape_controls(name);
    std::string lines;
    if (!unused_columns.empty())
        lines += fmt::format("Did not use these columns of {}: {}.\n", file, fmt::join(unused_columns, ", "));
    if (unmatched_rows > 0)
        lines += fmt::format(
            "{} rows match no road, in {}. Their nodes must be neighbours, in a direction that is open:\n",
            unmatched_rows, file);
    for (const SpeedRow& row : unmatched_examples) lines += fmt::format("  {}\n", description_of(row));
    return lines;
}

}  // namespace sidestep
