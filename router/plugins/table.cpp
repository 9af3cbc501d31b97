#include <tbb/parallel_for.h>

#include <algorithm>

#include "router/api/plugin.hpp"
#include "router/api/reply/reply_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/service/table_service.hpp"

namespace sidestep {
namespace {

constexpr Option sources_option{"sources", Option::Kind::indices, "The coordinates that are rows.", "all"};
constexpr Option destinations_option{"destinations", Option::Kind::indices,
                                     "The coordinates that are columns.", "all"};
constexpr Option table_annotations_option{"annotations", Option::Kind::words, "Which tables to give.",
                                          "duration", "duration|distance"};
constexpr Option fallback_speed_option{
    .name = "fallback_speed",
    .kind = Option::Kind::number,
    .description = "Metres a second: a cell with no route gets the straight line at this speed.",
    .min = 1e-6,
    .has_osrm_codes = true};
constexpr Option fallback_coordinate_option{"fallback_coordinate", Option::Kind::choice,
                                            "The ends of that straight line.", "input", "input|snapped"};
constexpr Option scale_factor_option{.name = "scale_factor",
                                     .kind = Option::Kind::number,
                                     .description = "Multiplies each duration.",
                                     .default_value = "1",
                                     .min = 1e-6,
                                     .has_osrm_codes = true};

/// The options that choose which tables the reply has, and how their cells are written.
struct TableStyle {
    enum class FallbackEnds : std::uint8_t { input, snapped };

    explicit TableStyle(const Options& options)
        : tables{options.words(table_annotations_option)},
          fallback_speed{options.number(fallback_speed_option)},
          fallback_ends{options.choice<FallbackEnds>(fallback_coordinate_option)},
          scale_factor{options.number(scale_factor_option).value()} {}

    bool wants(std::string_view table) const { return std::ranges::count(tables, table) > 0; }

    std::vector<std::string> tables;
    std::optional<double> fallback_speed;
    FallbackEnds fallback_ends;
    double scale_factor;
};

TableParameters read_table_parameters(const Request& request) {
    auto rows = request.options.indices(sources_option, request.stops.size());
    auto columns = request.options.indices(destinations_option, request.stops.size());
    if (const std::size_t side = std::max(rows.size(), columns.size()); side > request.limits.table_points)
        throw RequestError{error_code::too_big,
                           "The table has {} sources or destinations, and the limit is {}.", side,
                           request.limits.table_points};
    if (rows.size() * columns.size() > request.limits.table_cells)
        throw RequestError{
            error_code::too_big,
            "The table has {} by {} cells, and the limit is {}. Ask for it in parts with sources, or "
            "raise the server's limit.",
            rows.size(), columns.size(), request.limits.table_cells};

    return {std::move(rows), std::move(columns), read_penalties(request)};
}

/// Writes an array with `write_row(JsonWriter&, row)`. Blocks of rows are formatted in parallel, a wave of
/// them at a time, so that little of the text is in memory twice.
void write_rows(JsonWriter& json, const CostTable& table, const Deadline& deadline,
                const std::function<void(JsonWriter&, std::size_t)>& write_row) {
    constexpr std::size_t cells_per_block = 8'192;
    constexpr std::size_t blocks_per_wave = 64;
    const std::size_t rows = table.sources.size();
    const std::size_t block_rows = cells_per_block / table.destinations.size() + 1;
    const auto write_block = [&](JsonWriter& to, std::size_t first) {
        for (std::size_t row = first; row < std::min(rows, first + block_rows); ++row) write_row(to, row);
    };
    json.array([&] {
        if (rows <= 2 * block_rows) {
            for (std::size_t row = 0; row < rows; ++row) write_row(json, row);
            return;
        }
        std::vector<std::string> blocks(std::min(blocks_per_wave, rows / block_rows + 1));
        for (std::size_t first = 0; first < rows; first += blocks.size() * block_rows) {
            deadline.check();
            tbb::parallel_for(std::size_t{0}, blocks.size(), [&](std::size_t block) {
                JsonWriter part{blocks[block]};
                write_block(part, first + block * block_rows);
            });
            for (const std::string& block : blocks)
                if (!block.empty()) json.raw(block);
        }
    });
}

double straight_metres(const CostTable& table, const TableStyle& style, std::size_t row, std::size_t column) {
    const auto end_of = [&](const Waypoint& waypoint) {
        return style.fallback_ends == TableStyle::FallbackEnds::input ? waypoint.stop.location
                                                                      : waypoint.location;
    };
    return metres_between(end_of(table.sources[row]), end_of(table.destinations[column]));
}

void answer_table(const Request& request, Reply& reply) {
    ReplyWriter json{request, reply};
    const TableStyle style{request.options};
    const CostTable table = table_service(request, read_table_parameters(request));
    const std::size_t columns = table.destinations.size();

    // Each cell is `of_route(Cost)`, or else `of_straight_line(metres)`, or else null.
    const auto write_table = [&](std::string_view name, auto&& of_route, auto&& of_straight_line) {
        write_rows(json.key(name), table, request.deadline, [&](JsonWriter& out, std::size_t row) {
            out.array([&] {
                for (std::size_t column = 0; column < columns; ++column)
                    if (const Cost cost = table.at(row, column); cost.is_finite())
                        out.tenths(of_route(cost));
                    else if (style.fallback_speed)
                        out.tenths(of_straight_line(straight_metres(table, style, row, column)));
                    else
                        out.null();
            });
        });
    };
    const auto write_fallback_cells = [&](JsonWriter& out, std::size_t row) {
        for (std::size_t column = 0; column < columns; ++column)
            if (!table.at(row, column).is_finite())
                out.array(std::array{row, column},
                          [&](std::size_t at) { out.integer(static_cast<std::int64_t>(at)); });
    };

    json.ok([&] {
        if (style.wants("distance"))
            write_table(
                "distances", [](Cost cost) { return to_metres(cost.length); }, std::identity{});
        json.waypoints_field("destinations", table.destinations);
        if (style.wants("duration"))
            write_table(
                "durations",
                [&](Cost cost) { return request.catalog().to_seconds(cost.duration) * style.scale_factor; },
                [&](double metres) { return metres / *style.fallback_speed * style.scale_factor; });
        json.waypoints_field("sources", table.sources);
        if (style.fallback_speed)
            write_rows(json.key("fallback_speed_cells"), table, request.deadline, write_fallback_cells);
    });
}

}  // namespace

Plugin table_plugin() {
    return {
        .name = "table",
        .description = "The duration and distance of the route from each source to each destination.",
        .max_coordinates = &RequestLimits::table_points,
        .options = {sources_option, destinations_option, table_annotations_option, fallback_speed_option,
                    fallback_coordinate_option, scale_factor_option, discourage_option, avoid_area_option},
        .formats = {Format::json},
        .schemas = {{"TableReply",
                     "Reply",
                     {{"distances?", "number?[][]", "Metres, a row for each source. Null with no route."},
                      {"destinations?", "Waypoint[]", "One for each column."},
                      {"durations?", "number?[][]", "Seconds, a row for each source. Null with no route."},
                      {"sources?", "Waypoint[]", "One for each row."},
                      {"fallback_speed_cells?", "integer[][]", "Row and column of each estimated cell."}}}},
        .is_quick = true,
        .answer = answer_table};
}

}  // namespace sidestep
