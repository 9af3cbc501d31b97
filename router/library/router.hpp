#pragma once

#include <cmath>
#include <memory>
#include <span>

#include "router/library/preparing.hpp"
#include "router/library/results.hpp"
#include "router/live/speed_file_status.hpp"
#include "router/search/cch/cache_statistics.hpp"

namespace sidestep {

struct CheckedRequest;
struct RouterState;
class SpeedFeed;

/// A table that is found one block of rows at a time, so that it need not be in memory all at once. It has
/// its first block when it is made. One thread at a time may use it.
class TableStream {
public:
    struct State;
    explicit TableStream(std::unique_ptr<State> state);
    TableStream(TableStream&& other) noexcept;
    ~TableStream();

    std::size_t row_count() const;
    std::size_t column_count() const;

    /// The present block has the rows from `first_row()` to before `end_row()`.
    std::size_t first_row() const;
    std::size_t end_row() const;
    std::span<const Cost> row(std::size_t number) const;
    /// Replaces the present block, which must not be the last, with the next.
    void find_next_block(const Deadline& deadline = Deadline::never());

    /// Like `metres_of`, NaN for a cell with no route.
    double seconds_of(Cost cell) const { return cell.is_finite() ? cell.duration / ticks_per_second_ : NAN; }
    static double metres_of(Cost cell) { return cell.is_finite() ? to_metres(cell.length) : NAN; }
    /// The straight line between a cell's stops as they were given, or between their nearest roads.
    double straight_metres(std::size_t row, std::size_t column, bool is_snapped) const;

    /// The result without its two matrices. Stops can move until the last block is found.
    TableResult ends() const;
    /// The approximate memory that the stream holds.
    std::size_t bytes() const;

private:
    std::unique_ptr<State> state_;
    double ticks_per_second_;
};

/// The figures of one route of a `Batch`, and the warnings about its stops.
struct BatchTravel : Travel {
    std::vector<Warning> warnings;
};

/// Rules that are checked and prepared once, for many routes or for a table of any size. `travel` and
/// `check_table_stop` refuse a stop over 1 km from any road with the code `FarFromRoad`. Thread-safe.
class Batch {
public:
    Batch(const RouterState& router, const RoutingRules& rules);

    /// The warnings about the rules.
    std::span<const Warning> warnings() const;
    /// Customises the core for the rules, patches the hierarchy for any penalties, and waits for that. Both
    /// then stay in the cache, which would otherwise admit them only after some use.
    void customise() const;

    /// The best route's figures, or nullopt if there is none.
    std::optional<BatchTravel> travel(const Location& from, const Location& to) const;
    /// Throws unless a table can have this stop. Returns the warnings about it.
    std::vector<Warning> check_table_stop(const Location& stop) const;
    TableStream table(std::span<const Location> sources, std::span<const Location> destinations) const;

private:
    std::shared_ptr<const CheckedRequest> checked_;
};

/// Traffic files that lie over the datasets of a router, which are not written. Copies share the files' last
/// good rows, so a router that replaces another should get a copy.
struct SpeedFiles {
    SpeedFiles() = default;
    explicit SpeedFiles(const std::vector<std::filesystem::path>& paths,
                        const SpeedFileOptions& settings = {});

    SpeedFileOptions options;
    /// For each file, its name in `datasource_names` and its reader.
    std::vector<std::string> names;
    std::vector<std::shared_ptr<SpeedFeed>> feeds;
};

/// The settings of a `Router`.
struct RouterOptions {
    RequestLimits limits;
    /// The most memory for each dataset's customised cores. 0 turns them off. The default follows the
    /// dataset's size.
    std::optional<std::size_t> cache_bytes;
    /// Files of phrases, for directions in further languages.
    std::vector<std::filesystem::path> languages;
    /// If any dataset is for driving, the others do not get them.
    SpeedFiles speeds;
};

/// Answers requests from one or more datasets, on any number of threads. Copies of a router share the
/// datasets.
///
/// Each service checks its request. It throws `RequestError` if that is wrong or has no answer, and
/// `Interrupted` at the deadline.
class Router {
public:
    /// Opens a dataset, or prepares a map for cars in the current folder. The constructors throw `Error`.
    explicit Router(const std::filesystem::path& map_or_dataset)
        : Router{sources_of({.paths = {map_or_dataset}})} {}
    explicit Router(const std::vector<Source>& sources, const RouterOptions& options = {},
                    const Loading& loading = {});
    explicit Router(std::shared_ptr<const RouterState> state) : state_{std::move(state)} {}

    RouteResult route(const RouteRequest& asked, const Deadline& deadline = Deadline::never()) const;
    RouteResult compare(const CompareRequest& asked, const Deadline& deadline = Deadline::never()) const;
    TripResult trip(const TripRequest& asked, const Deadline& deadline = Deadline::never()) const;
    TableResult table(const TableRequest& asked, const Deadline& deadline = Deadline::never()) const;
    TableStream table_in_blocks(const TableRequest& asked,
                                const Deadline& deadline = Deadline::never()) const;
    MatchResult match(const MatchRequest& asked, const Deadline& deadline = Deadline::never()) const;
    NearestResult nearest(const NearestRequest& asked, const Deadline& deadline = Deadline::never()) const;
    IsochroneResult isochrone(const IsochroneRequest& asked,
                              const Deadline& deadline = Deadline::never()) const;
    SearchResult search(const SearchRequest& asked, const Deadline& deadline = Deadline::never()) const;
    std::string tile(const TileRequest& asked, const Deadline& deadline = Deadline::never()) const;
    Batch batch(const RoutingRules& rules) const { return {*state_, rules}; }

    /// The open datasets. Each `dataset` index below is a position in this list.
    std::span<const DatasetInfo> datasets() const;
    /// The dataset that answers for a vehicle, where the stops do not decide that.
    std::size_t dataset_for(std::string_view vehicle) const;
    /// Two places, well apart, between which a dataset's first vehicle has a route. Nullopt if a few tries
    /// find none.
    std::optional<std::array<Coordinate, 2>> example_stops(std::size_t dataset,
                                                           const Deadline& deadline) const;
    CacheStatistics cache_statistics(std::size_t dataset) const;
    std::vector<SpeedFileStatus> speed_files(std::size_t dataset) const;
    const RequestLimits& limits() const;
    std::vector<std::string_view> language_codes() const;

    /// Customises the core for each vehicle's preset, and waits for that.
    void customise_presets(const Deadline& deadline = Deadline::never()) const;
    /// Verifies the checksums of all datasets, which a first load skips for large ones. Throws `Error` for a
    /// damaged dataset.
    void verify_checksums(const Deadline& deadline = Deadline::never()) const;

private:
    std::shared_ptr<const RouterState> state_;
};

}  // namespace sidestep
