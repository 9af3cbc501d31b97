#include <algorithm>
#include <numeric>

#include "router/library/services/route.hpp"
#include "router/library/services/stop_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/ch/query_hierarchy.hpp"
#include "router/search/table/table.hpp"

namespace sidestep {
namespace {

/// The number of rows in a block, with the rows split evenly. Each block repeats the destinations' searches,
/// so blocks are large enough to outweigh that cost.
std::size_t block_height(std::size_t rows, std::size_t columns) {
    constexpr std::size_t enough_rows = 1'024;
    constexpr std::size_t enough_cells = std::size_t{1} << 20;
    const std::size_t max_rows = std::max(enough_rows, enough_cells / columns);
    const std::size_t blocks = (rows + max_rows - 1) / max_rows;
    return (rows + blocks - 1) / blocks;
}

void refuse_arrival_time(const CheckedRequest& request) {
    if (request.rules.time && request.rules.time->is_arrival)
        throw RequestError{error_code::invalid_options, "The table service takes depart_at, not arrive_by."};
}

/// Throws for a stop that is far from any road, and returns the warnings about those that a rule has moved.
std::vector<Warning> check_served_stops(const CheckedRequest& request, std::span<const Waypoint> waypoints) {
    std::vector<Warning> warnings;
    warn_of_stops(warnings, request, waypoints);
    if (!warnings.empty() && warnings.front().code == warning_code::far_from_road)
        throw RequestError{warning_code::far_from_road, "{}", warnings.front().message};
    return warnings;
}

}  // namespace

struct TableStream::State {
    State(CheckedRequest checked, std::vector<std::size_t> source_stops,
          std::vector<std::size_t> destination_stops)
        : request{std::move(checked)},
          rows{std::move(source_stops)},
          columns{std::move(destination_stops)},
          nearest{snap_table_stops(request)},
          blocks{nearest_at(rows), nearest_at(columns), block_height(rows.size(), columns.size())} {}

    std::vector<Waypoint> nearest_at(std::span<const std::size_t> stops) const {
        std::vector<Waypoint> chosen;
        chosen.reserve(stops.size());
        for (const std::size_t stop : stops) chosen.push_back(nearest[stop]);
        return chosen;
    }

    /// The request's deadline is that of the last `find_next_block`, and may dangle after that call.
    CheckedRequest request;
    /// The stop of each row, and of each column.
    std::vector<std::size_t> rows;
    std::vector<std::size_t> columns;
    /// Each stop as first snapped, before any move.
    std::vector<Waypoint> nearest;
    TableBlocks blocks;
    std::size_t first_row = 0;
    std::vector<Cost> cells;
};

TableStream::TableStream(std::unique_ptr<State> state)
    : state_{std::move(state)}, ticks_per_second_{1.0 * state_->request.catalog().ticks_per_second} {
    const CheckedRequest& request = state_->request;
    const Deadline& deadline = *request.deadline;
    find_next_block(deadline);
    if (!request.engine->traffic().works) return;
    // The first block is large enough to tell how long the trips are.
    Duration longest = 0;
    for (const Cost cell : state_->cells) longest = std::max(longest, cell.is_finite() ? cell.duration : 0);
    CheckedRequest again = request;
    if (!again.allow_longer_trip(longest, !std::ranges::all_of(state_->cells, &Cost::is_finite))) return;
    std::erase_if(again.warnings,
                  [](const Warning& warning) { return warning.code == warning_code::unserved_stop; });
    state_ = std::make_unique<State>(std::move(again), state_->rows, state_->columns);
    find_next_block(deadline);
}
TableStream::TableStream(TableStream&& other) noexcept = default;
TableStream::~TableStream() = default;

std::size_t TableStream::row_count() const { return state_->rows.size(); }
std::size_t TableStream::column_count() const { return state_->columns.size(); }
std::size_t TableStream::first_row() const { return state_->first_row; }
std::size_t TableStream::end_row() const { return state_->blocks.rows_done(); }

std::span<const Cost> TableStream::row(std::size_t number) const {
    return std::span{state_->cells}.subspan((number - first_row()) * column_count(), column_count());
}

void TableStream::find_next_block(const Deadline& deadline) {
    state_->request.deadline = &deadline;
    state_->first_row = end_row();
    // Frees the old block first, so that there are never two.
    state_->cells = std::vector<Cost>{};
    state_->cells = state_->blocks.next(state_->request.query());
}

double TableStream::straight_metres(std::size_t row, std::size_t column, bool is_snapped) const {
    const Waypoint& from = state_->nearest[state_->rows[row]];
    const Waypoint& to = state_->nearest[state_->columns[column]];
    return is_snapped ? metres_between(from.location, to.location)
                      : metres_between(from.stop.location, to.stop.location);
}

TableResult TableStream::ends() const {
    std::vector<const Waypoint*> furthest;
    for (const Waypoint& nearest : state_->nearest) furthest.push_back(&nearest);
    const auto locations_of = [&](std::span<const std::size_t> stops, std::span<const Waypoint> served) {
        std::vector<SnappedLocation> locations;
        locations.reserve(stops.size());
        for (std::size_t at = 0; at < stops.size(); ++at) {
            locations.push_back(location_of(state_->request.graph(), served[at]));
            if (served[at].metres > furthest[stops[at]]->metres) furthest[stops[at]] = &served[at];
        }
        return locations;
    };
    auto result = state_->request.result<TableResult>();
    result.sources = locations_of(state_->rows, state_->blocks.sources());
    result.destinations = locations_of(state_->columns, state_->blocks.targets());
    // Copies with no positions need no allocation.
    std::vector<Waypoint> served;
    served.reserve(furthest.size());
    for (const Waypoint* one : furthest)
        served.push_back({.stop = one->stop,
                          .location = one->location,
                          .metres = one->metres,
                          .is_unserved = one->is_unserved,
                          .is_on_nearest_road = one->is_on_nearest_road});
    warn_of_stops(result.warnings, state_->request, served);
    return result;
}

std::size_t TableStream::bytes() const {
    constexpr std::size_t per_waypoint = sizeof(Waypoint) + 8 * sizeof(Position);
    const Penalties* penalties = state_->request.penalties.get();
    return state_->cells.capacity() * sizeof(Cost) +
           (state_->nearest.size() + row_count() + column_count()) * per_waypoint +
           (penalties != nullptr ? penalties->closures.size() * sizeof(Penalties::Closure) : 0);
}

TableStream Router::table_in_blocks(const TableRequest& asked, const Deadline& deadline) const {
    CheckedRequest request = check_request("table", *state_, asked.rules, asked.stops, limits().table_points,
                                           deadline, Journey::between_any_two);
    refuse_arrival_time(request);
    auto rows = checked_positions("sources", asked.sources, asked.stops.size());
    auto columns = checked_positions("destinations", asked.destinations, asked.stops.size());
    if (const std::size_t side = std::max(rows.size(), columns.size()); side > limits().table_points)
        throw RequestError{error_code::too_big,
                           "The table has {} sources or destinations, and the limit is {}.", side,
                           limits().table_points};
    if (rows.size() * columns.size() > limits().table_cells)
        throw RequestError{
            error_code::too_big,
            "The table has {} by {} cells, and the limit is {}. Ask for it in parts with sources, or "
            "raise the server's limit.",
            rows.size(), columns.size(), limits().table_cells};

    request.set_penalties(asked.rules, limits());
    return TableStream{
        std::make_unique<TableStream::State>(std::move(request), std::move(rows), std::move(columns))};
}

TableResult Router::table(const TableRequest& asked, const Deadline& deadline) const {
    TableStream stream = table_in_blocks(asked, deadline);
    std::vector<double> durations;
    std::vector<double> distances;
    for (std::size_t row = 0; row < stream.row_count(); ++row) {
        if (row == stream.end_row()) stream.find_next_block(deadline);
        for (const Cost cell : stream.row(row)) {
            durations.push_back(stream.seconds_of(cell));
            distances.push_back(TableStream::metres_of(cell));
        }
    }
    TableResult result = stream.ends();
    result.durations = std::move(durations);
    result.distances = std::move(distances);
    return result;
}

Batch::Batch(const RouterState& router, const RoutingRules& rules) {
    CheckedRequest request = CheckedRequest::of(router, rules, {}, Deadline::never());
    request.set_penalties(rules, router.limits);
    // `customise` needs the engine that most trips will get.
    request.set_roads(std::chrono::hours{1});
    if (request.road_state && request.road_state->hierarchies()[1].open && !request.graph().has_live_speeds())
        request.warnings.push_back(
            {warning_code::no_effect,
             "The speeds with no dates in --speeds describe the present, and have faded by the "
             "time of travel. To keep them, give them a valid_from."});
    checked_ = std::make_shared<const CheckedRequest>(std::move(request));
}

std::span<const Warning> Batch::warnings() const { return checked_->warnings; }

void Batch::customise() const {
    CoreCache& cores = checked_->engine->cores();
    cores.request({checked_->rules.through}, true);
    cores.request(cache_key_of(checked_->query()), true);
    cores.wait_until_idle();
}

std::optional<BatchTravel> Batch::travel(const Location& from, const Location& to) const {
    CheckedRequest request = *checked_;
    request.set_stops(std::array{from, to}, Journey::through_all);
    refuse_stops_in_areas(request);
    const auto found = try_route(request, request.rules, true);
    if (!found) {
        // Snap without the closures, so that a stop is not refused as far from a road merely because of one.
        request.penalties = nullptr;
        check_served_stops(request, snap_stops(request));
        return std::nullopt;
    }
    return BatchTravel{request.query().travel_of(found->paths.front().cost),
                       check_served_stops(request, found->waypoints)};
}

std::vector<Warning> Batch::check_table_stop(const Location& stop) const {
    CheckedRequest request = *checked_;
    request.set_stops({&stop, 1}, Journey::none);
    refuse_arrival_time(request);
    return check_served_stops(request, snap_stops(request));
}

TableStream Batch::table(std::span<const Location> sources, std::span<const Location> destinations) const {
    if (sources.empty() || destinations.empty())
        throw RequestError{error_code::invalid_options, "A table needs a source and a destination."};
    std::vector<Location> stops{sources.begin(), sources.end()};
    stops.insert(stops.end(), destinations.begin(), destinations.end());
    CheckedRequest request = *checked_;
    request.set_stops(stops, Journey::between_any_two);
    refuse_arrival_time(request);
    std::vector<std::size_t> rows(sources.size());
    std::vector<std::size_t> columns(destinations.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::iota(columns.begin(), columns.end(), sources.size());
    return TableStream{
        std::make_unique<TableStream::State>(std::move(request), std::move(rows), std::move(columns))};
}

}  // namespace sidestep
