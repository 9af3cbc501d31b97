#include "router/search/route/route.hpp"

#include <algorithm>

#include "router/search/dijkstra/reconnect.hpp"
#include "router/search/route/path_finder.hpp"

namespace sidestep {
namespace {

/// The best route so far to one position at a waypoint.
struct Arrival {
    Path leg;
    std::uint64_t total_weight;
    /// The index of the arrival that this leg continues, at the previous waypoint.
    std::size_t previous;

    Position position() const { return {leg.nodes.back(), leg.end_offset}; }
};

/// Where the next leg may begin, and the arrival that each option continues.
struct Departure {
    Terminal terminal;
    std::vector<std::size_t> arrivals;
};

/// Chooses the legs together by dynamic programming, since the side on which one arrives decides how the next
/// can leave.
class RouteBuilder {
public:
    RouteBuilder(const Query& query, std::span<const Waypoint> waypoints, bool continue_straight)
        : query_{query},
          hierarchy_{hierarchy_for(query, waypoints.size() - 1)},
          waypoints_{waypoints},
          continue_straight_{continue_straight} {}

    /// Goes on from the legs that are known.
    std::optional<Route> build() {
        for (std::size_t stop = arrivals_.size() + 1; stop < waypoints_.size(); ++stop) {
            if (stop > 1) query_.deadline.check();
            const Departure departure = depart_from(stop - 1, !continue_straight_);
            auto reached = arrive_at(stop, departure);
            if (reached.empty() && stop > 1 && continue_straight_)
                if (const Departure turning = depart_from(stop - 1, true);
                    turning.terminal.options.size() > departure.terminal.options.size())
                    reached = arrive_at(stop, turning);
            if (reached.empty()) return std::nullopt;
            std::ranges::stable_sort(reached, {}, &Arrival::total_weight);
            arrivals_.push_back(std::move(reached));
        }
        Route route(arrivals_.size());
        for (std::size_t leg = route.size(), chosen = 0; leg-- > 0; chosen = arrivals_[leg][chosen].previous)
            route[leg] = std::move(arrivals_[leg][chosen].leg);
        return route;
    }

    /// After a failure, the index of the waypoint that could not be reached.
    std::size_t unreached_stop() const { return arrivals_.size() + 1; }
    /// Drops the legs that depend on the waypoints from `stop` on.
    void forget_from(std::size_t stop) { arrivals_.resize(std::max<std::size_t>(stop, 1) - 1); }

private:
    Departure depart_from(std::size_t stop, bool may_turn_round) const {
        const Graph& graph = query_.graph();
        // A junction where one-ways only end has no departures. Its arrivals still give the route that does
        // not move.
        const Waypoint& waypoint = waypoints_[stop];
        const Terminal fresh_start = Terminal::at(
            graph, query_.rules, waypoint.departures.empty() ? waypoint.arrivals : waypoint.departures,
            Direction::forward);
        if (stop == 0) return {fresh_start, std::vector<std::size_t>(fresh_start.options.size())};

        Departure departure{{.may_be_open = !may_turn_round || fresh_start.may_be_open}};
        const std::vector<Arrival>& arrivals = arrivals_.back();
        for (std::size_t number = 0; number < arrivals.size(); ++number) {
            const Position here = arrivals[number].position();
            const auto add = [&](Position position) {
                // Of two routes that weigh the same, the extra tick picks the one that serves the stop first.
                const std::uint64_t delay = arrivals[number].total_weight - arrivals[0].total_weight;
                const auto initial_weight = std::min<std::uint64_t>(delay > 0 ? delay + 1 : 0, unreachable);
                departure.terminal.options.push_back({position, static_cast<Weight>(initial_weight)});
                departure.arrivals.push_back(number);
            };
            add(here);
            if (!may_turn_round) continue;
            // Going on along the same road must stay on its copy, so that a via-way restriction still holds.
            for (const Terminal::Option& option : fresh_start.options)
                if (option.position != Position{graph.original(here.node), here.offset}) add(option.position);
        }
        return departure;
    }

    std::vector<Arrival> arrive_at(std::size_t stop, const Departure& departure) const {
        const Waypoint& waypoint = waypoints_[stop];
        Terminal target = Terminal::at(query_.graph(), query_.rules, waypoint.arrivals, Direction::backward);
        const bool has_copies = target.options.size() > waypoint.arrivals.size();
        if (is_same_place(waypoints_[stop - 1], waypoint))
            for (const Terminal::Option& option : departure.terminal.options)
                if (std::ranges::count(target.options, option.position, &Terminal::Option::position) == 0)
                    target.options.push_back({option.position});

        std::vector<Arrival> reached;
        const auto try_target = [&](const Terminal& terminal) {
            auto found = PathFinder::of_this_thread().find(query_, hierarchy_, departure.terminal, terminal);
            if (!found) return;
            const std::size_t previous = departure.arrivals[found->option];
            const std::uint64_t total =
                (stop > 1 ? arrivals_.back()[previous].total_weight : 0) + found->path.cost.weight;
            reached.push_back({std::move(found->path), total, previous});
        };
        const bool side_matters = stop + 1 < waypoints_.size() && (continue_straight_ || has_copies);
        if (side_matters)
            for (const Terminal::Option& option : target.options) try_target({{option}, target.may_be_open});
        else
            try_target(target);
        return reached;
    }

    const Query& query_;
    const FilteredHierarchy hierarchy_;
    std::span<const Waypoint> waypoints_;
    bool continue_straight_;
    /// The arrivals at each waypoint but the first, lightest first.
    std::vector<std::vector<Arrival>> arrivals_;
};

/// Moves the waypoints that are cut off, in place. Returns the first that moved, or nullopt if no move can
/// mend the leg to `unreached`.
std::optional<std::size_t> move_cut_off_waypoints(const Query& query, std::span<Waypoint> waypoints,
                                                  std::size_t unreached) {
    std::optional<std::size_t> first_moved;
    for (std::size_t stop = 0; stop < waypoints.size() && (first_moved || stop <= unreached); ++stop) {
        const Role role = stop == 0 ? Role::source : stop + 1 == waypoints.size() ? Role::target : Role::via;
        if (auto moved = reconnect(query, waypoints[stop], role)) {
            waypoints[stop] = std::move(*moved);
            first_moved = first_moved.value_or(stop);
        }
    }
    return first_moved;
}

}  // namespace

std::optional<Route> find_route(const Query& query, std::span<Waypoint> waypoints, bool continue_straight) {
    RouteBuilder builder{query, waypoints, continue_straight};
    auto route = builder.build();
    // Confined waypoints move last, because one may be confined together with its neighbours.
    Query moving = query;
    for (const bool frees_confined_stops : {false, true}) {
        if (route || (frees_confined_stops && !query.frees_confined_stops)) break;
        moving.frees_confined_stops = frees_confined_stops;
        if (const auto first_moved = move_cut_off_waypoints(moving, waypoints, builder.unreached_stop())) {
            builder.forget_from(*first_moved);
            route = builder.build();
        }
    }
    return route;
}

}  // namespace sidestep
