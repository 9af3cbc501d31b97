#include "router/search/snap/resnap.hpp"

#include <algorithm>
#include <limits>

#include "router/search/graph/turn_search.hpp"
#include "router/weights/clock.hpp"
#include "router/weights/penalties.hpp"

namespace sidestep {
namespace {

constexpr std::size_t unconfined_nodes = 1000;
constexpr std::uint64_t unconfined = std::numeric_limits<std::uint64_t>::max();

/// Measures how much road a waypoint is connected with under a query's rules.
class ExtentMeter {
public:
    ExtentMeter(const Query& query, Role role) : query_{query}, role_{role} {}

    /// The centimetres of road that the waypoint leads to or is reached from, as its role needs, or
    /// `unconfined`. Returns 0 if the waypoint lies within the confined extent of an earlier one.
    std::uint64_t extent_of(const Waypoint& waypoint) {
        std::uint64_t extent = unconfined;
        if (role_ != Role::target) extent = measure(waypoint.departures, Direction::forward);
        if (role_ != Role::source && extent > 0)
            extent = std::min(extent, measure(waypoint.arrivals, Direction::backward));
        return extent;
    }

private:
    std::uint64_t measure(std::span<const Position> starts, Direction direction) {
        SparseMap<bool>& is_confined = is_confined_[index(direction)];
        if (std::ranges::all_of(
                starts, [&](Position start) { return is_confined.find(index(start.node)) != nullptr; }))
            return 0;
        TurnSearch<> dijkstra{StepCosts{query_, direction, Costing{query_.graph(), query_.penalties}},
                              {.per_centimetre = 1}};
        dijkstra.add_starts(starts);
        while (dijkstra.next() != nullptr)
            if (dijkstra.store().visits().size() >= unconfined_nodes) return unconfined;
        std::vector<RoadId> roads;
        for (const Visit& visit : dijkstra.store().visits()) {
            // A waypoint on a far-end road would have exemptions of its own, and so may not be confined.
            if (visit.phase != EndRule::Phase::far_end) is_confined[index(visit.entry.node)] = true;
            roads.push_back(query_.graph().road_of(visit.entry.node));
        }
        std::ranges::sort(roads);
        roads.erase(std::unique(roads.begin(), roads.end()), roads.end());
        std::uint64_t length = 0;
        for (const RoadId road : roads)
            length += query_.graph()[node_of(road, Direction::forward)].cost.length;
        return length;
    }

    const Query& query_;
    Role role_;
    std::array<SparseMap<bool>, 2> is_confined_;
};

/// A stop is not moved into a tunnel, or to a place that the query avoids.
bool is_fit_to_stop(const Query& query, const Waypoint& candidate) {
    const Costing costing{query.graph(), query.penalties};
    const auto is_open = [&](Position at) { return costing.of(at.node, at.offset, at.offset).is_finite(); };
    return !query.graph().site_of(candidate.road).is_underground && !is_avoided(query, candidate) &&
           (std::ranges::any_of(candidate.departures, is_open) ||
            std::ranges::any_of(candidate.arrivals, is_open));
}

/// The nearest unconfined place near a confined waypoint, or else the place with the largest extent, as on a
/// very small map. Returns nullopt if the waypoint is not confined, or no place is better.
std::optional<Waypoint> leave_confinement(const Query& query, const Waypoint& waypoint, Role role) {
    Stop nearby = waypoint.stop;
    nearby.radius = std::min(nearby.radius, waypoint.metres + max_extra_metres);
    if (nearby.moves_to_reachable) nearby.radius = std::max(nearby.radius, max_move_metres(waypoint.stop));
    ExtentMeter meter{query, role};
    std::optional<std::uint64_t> largest;
    std::optional<Waypoint> best;
    for (std::size_t count = 16, seen = 0; count <= 4'096; seen = count, count *= 16) {
        const auto candidates = snap_many(query.graph(), query.rules, nearby, count, query.deadline);
        for (const Waypoint& candidate : std::span{candidates}.subspan(seen)) {
            if (candidate.road == waypoint.road || !is_fit_to_stop(query, candidate)) continue;
            if (!largest) largest = meter.extent_of(waypoint);
            if (largest == unconfined) return best;
            if (const std::uint64_t extent = meter.extent_of(candidate); extent > largest) {
                largest = extent;
                best.emplace(candidate).stop = waypoint.stop;
            }
        }
        if (candidates.size() < count) break;
    }
    return best;
}

/// Moves a waypoint off a small component, so that a route from it, a route to it and a route through it all
/// use the same roads.
///
/// A waypoint that is cut off both ways goes to a road that serves both. One that can be reached but not
/// left, such as the way into a garage, keeps its place and its arrivals, and departs from another road. The
/// reverse holds too. Only the end of a route goes to that other road, if it is far off.
std::optional<Waypoint> reconnect(const Query& query, const Waypoint& waypoint, Role role, double max_gap) {
    const auto move = [&](Role as) {
        return move_off_small_component(query.graph(), query.rules, waypoint, as, query.deadline,
                                        query.penalties);
    };
    std::optional<Waypoint> own = role == Role::via ? std::nullopt : move(role);
    if (role != Role::via && !own) return std::nullopt;
    const std::optional<Waypoint> way_out = role == Role::source ? own : move(Role::source);
    const std::optional<Waypoint> way_in = role == Role::target ? own : move(Role::target);
    if (!way_out && !way_in) return std::nullopt;
    if (auto both = way_out && way_in ? move(Role::via) : std::nullopt) return both;
    if (own && metres_between(own->location, waypoint.location) > max_extra_metres) return own;

    Waypoint joined = way_out && way_in ? *way_in : waypoint;
    if (way_out) joined.departures = way_out->departures;
    if (way_in) joined.arrivals = way_in->arrivals;
    joined.gap =
        metres_between((way_in ? *way_in : waypoint).location, (way_out ? *way_out : waypoint).location);
    return joined.gap <= max_gap ? joined : move(role);
}

/// Whether `one` gives a route some position that `other` does not.
bool has_other_positions(const Waypoint& one, const Waypoint& other) {
    const auto has_more = [](std::span<const Position> own, std::span<const Position> others) {
        return std::ranges::any_of(own, [&](Position at) { return std::ranges::count(others, at) == 0; });
    };
    return has_more(one.departures, other.departures) || has_more(one.arrivals, other.arrivals);
}

}  // namespace

std::uint64_t extent_of(const Query& query, const Waypoint& waypoint, Role role) {
    return ExtentMeter{query, role}.extent_of(waypoint);
}

bool is_thoroughfare(const Query& query, const Waypoint& waypoint, Role role) {
    const EndRule leaving{query.graph(), query.rules, Direction::forward};
    const EndRule arriving{query.graph(), query.rules, Direction::backward};
    const bool is_target = role == Role::target;
    return std::ranges::all_of(is_target ? waypoint.arrivals : waypoint.departures, [&](Position side) {
        return !leaving.is_open(side.node) && !arriving.is_open(side.node) &&
               extent_of(query, {.departures = {side}, .arrivals = {side}},
                         is_target ? Role::source : Role::target) == unconfined;
    });
}

std::vector<Waypoint> snap_to_open_roads(const Query& query, const Stop& stop, std::size_t count,
                                         const std::function<bool(const Waypoint&)>& is_unwanted) {
    std::vector<Waypoint> found;
    for (const std::size_t spare : {0, 16, 256, 4'096}) {
        found = snap_many(query.graph(), query.rules, stop, count + spare, query.deadline);
        const bool has_all = found.size() < count + spare;
        std::erase_if(found, [&](const Waypoint& waypoint) {
            return is_avoided(query, waypoint) || (is_unwanted && is_unwanted(waypoint));
        });
        if (has_all || found.size() >= count) break;
        query.deadline.check();
    }
    found.resize(std::min(found.size(), count));
    return found;
}

std::optional<Waypoint> move_to_open_road(const Query& query, Waypoint waypoint) {
    if (!is_avoided(query, waypoint)) return waypoint;
    auto found = snap_to_open_roads(query, waypoint.stop, 1);
    return found.empty() ? std::nullopt : std::optional{std::move(found.front())};
}

const Waypoint& Placements::at(const Query& query, Placement placement) {
    while (moved_.size() < index(placement)) {
        auto found = find(query, id_at<Placement>(moved_.size() + 1));
        moved_.push_back(found ? std::make_unique<const Waypoint>(*std::move(found)) : nullptr);
    }
    for (std::size_t level = index(placement); level > 0; --level)
        if (moved_[level - 1]) return *moved_[level - 1];
    return nearest_;
}

std::optional<Waypoint> Placements::find(const Query& query, Placement placement) {
    if (nearest_.is_unserved) return std::nullopt;
    if (placement == Placement::connected) return reconnect(query, nearest_, role_, max_gap_);
    if (placement == Placement::unconfined) {
        if (!query.frees_confined_stops) return std::nullopt;
        // A rule confines it, so it gets no gap: that could lead a truck under a low bridge.
        const Waypoint& connected = at(query, Placement::connected);
        auto own = leave_confinement(query, connected, role_);
        if (!own || role_ == Role::via) return own;
        const auto both = leave_confinement(query, connected, Role::via);
        return both && extent_of(query, *both, Role::via) == unconfined ? both : own;
    }
    if (!query.rules.time) return std::nullopt;
    const Query strict = with_all_timed_bans(query);
    auto open = snap(strict.graph(), strict.rules, nearest_.stop, query.deadline, query.penalties);
    if (open) open = Placements{*std::move(open), role_, max_gap_}.at(strict, Placement::unconfined);
    return open && has_other_positions(*open, nearest_) ? open : std::nullopt;
}

std::span<const Attempt> attempts_for(const Query& query) {
    using enum Placement;
    // Both ends leave a small component or a confinement together, because they may share it.
    static constexpr std::array<Attempt, 3> untimed{
        {{nearest, nearest}, {connected, connected}, {unconfined, unconfined}}};
    // Try moving only one end off a road with a timed ban, since the other end's road may be open in time.
    static constexpr std::array<Attempt, 8> timed{{{nearest, nearest},
                                                   {connected, connected},
                                                   {connected, always_open},
                                                   {always_open, connected},
                                                   {unconfined, unconfined},
                                                   {unconfined, always_open},
                                                   {always_open, unconfined},
                                                   {always_open, always_open}}};
    return query.rules.time ? std::span<const Attempt>{timed} : untimed;
}

bool is_closed_at_time(const Query& query, const Waypoint& waypoint) {
    if (!query.rules.time) return false;
    Clock clock{query.clock()};
    const auto is_closed = [&](Position position) {
        return clock.along({position.node, position.offset, position.offset}, {.length = 1}, 0).use ==
               Clock::Use::never;
    };
    return std::ranges::all_of(waypoint.departures, is_closed) &&
           std::ranges::all_of(waypoint.arrivals, is_closed);
}

Query with_all_timed_bans(const Query& query) {
    Query strict{query.engine.strictest(), query.rules.untimed(query.catalog()), query.penalties,
                 query.deadline, query.frees_confined_stops};
    strict.rules.ends =
        strict.rules.ends.avoiding(query.clock().heeded_flags().without(query.catalog().timed_speed_flag));
    return strict;
}

}  // namespace sidestep
