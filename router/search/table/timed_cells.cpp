#include "router/search/table/timed_cells.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

#include "router/search/table/many_to_many.hpp"
#include "router/search/table/stretches.hpp"

namespace sidestep {
namespace {

/// Times the paths of a table. Each runs up the hubs of a near terminal, whose time is known, and down those
/// of a far one.
class PathTimer {
public:
    PathTimer(const Query& query, const FilteredHierarchy& hierarchy, const TableEnds& ends,
              const TableSide& far)
        : direction_{direction_of_time(query)},
          ends_{ends},
          far_{far},
          stretches_{query, hierarchy},
          descents_(far.spaces.size()) {}

    /// Turns to another near terminal. `hubs` must outlive the calls of `cost_to`.
    void start(std::size_t near, std::span<const Hub> hubs) {
        near_ = near;
        hubs_ = hubs;
        times_.assign(hubs.size(), std::nullopt);
    }

    Cost cost_to(std::size_t far, Meeting meeting, std::size_t cell) {
        if (meeting.near_hub == Meeting::none) return no_way;
        const Elapsed end = descend(far, meeting.far_hub, time_at(meeting.near_hub));
        if (const Penalties::Closure* closure = stretches_.closure_of(end))
            closed_cells.push_back({*closure, cell});
        if (!Stretches::is_time(end)) return end == Stretches::restricted ? unsettled : diverted;
        const Cost untimed = hubs_[meeting.near_hub].cost + far_.spaces[far].hubs[meeting.far_hub].cost;
        return {untimed.weight, static_cast<Duration>(end / elapsed_per_tick), untimed.length};
    }

    std::vector<ClosedCell> closed_cells;

private:
    /// The way from a far terminal's hub to that terminal.
    struct Descent {
        static constexpr Stretches::Id unknown = ~Stretches::Id{0};

        /// As far as the hub's parent, or for a root to the terminal.
        Stretches::Id first = unknown;
        Stretches::Summary whole;
    };

    Elapsed time_at(std::uint32_t hub) {
        for (; !times_[hub] && !hubs_[hub].is_root(); hub = hubs_[hub].parent) untimed_.push_back(hub);
        if (!times_[hub]) times_[hub] = stretches_.pass(stretch_before(direction_, near_, hubs_, hub), 0);
        Elapsed elapsed = times_[hub].value();
        for (; !untimed_.empty(); untimed_.pop_back())
            times_[untimed_.back()] = elapsed =
                stretches_.pass(stretch_before(direction_, near_, hubs_, untimed_.back()), elapsed);
        return elapsed;
    }

    Elapsed descend(std::size_t far, std::uint32_t hub, Elapsed elapsed) {
        const std::vector<Hub>& hubs = far_.spaces[far].hubs;
        descents_[far].resize(hubs.size());
        for (; Stretches::is_time(elapsed); hub = hubs[hub].parent) {
            const Descent& descent = descent_from(far, hub);
            if (const auto end = stretches_.pass_whole(descent.whole, elapsed)) return *end;
            elapsed = stretches_.pass(descent.first, elapsed);
            if (hubs[hub].is_root()) break;
        }
        return elapsed;
    }

    const Descent& descent_from(std::size_t far, std::uint32_t hub) {
        Descent& descent = descents_[far][hub];
        if (descent.first != Descent::unknown) return descent;
        const std::vector<Hub>& hubs = far_.spaces[far].hubs;
        descent.first = stretch_before(opposite(direction_), far, hubs, hub);
        descent.whole = stretches_.summary_of(descent.first);
        if (!hubs[hub].is_root()) descent.whole = descent.whole + descent_from(far, hubs[hub].parent).whole;
        return descent;
    }

    /// The stretch between a hub and its parent, or for a root its terminal. `side` is forward for a source.
    Stretches::Id stretch_before(Direction side, std::size_t terminal, std::span<const Hub> hubs,
                                 std::uint32_t position) {
        const Hub& hub = hubs[position];
        const bool is_source = side == Direction::forward;
        if (!hub.is_root()) {
            const Rank parent = hubs[hub.parent].height;
            return is_source ? stretches_.of_arc(parent, hub.height) : stretches_.of_arc(hub.height, parent);
        }
        const TableEnds::Side& ends = is_source ? ends_.rows() : ends_.columns();
        const std::vector<EndSearch::Step>& steps = ends.steps[terminal];
        const EndSearch::Step* step = &steps[ends.sources[terminal][hub.source()].step];
        nodes_.assign(1, step->position.node);
        while (step->previous != EndSearch::no_step) {
            step = &steps[step->previous];
            nodes_.push_back(step->position.node);
        }
        if (!is_source) return stretches_.of_path(nodes_, 0, step->position.offset);
        const Position start = ends.terminals[terminal].options[step->option].position;
        nodes_.push_back(start.node);
        std::ranges::reverse(nodes_);
        return stretches_.of_path(nodes_, start.offset, 0);
    }

    Direction direction_;
    const TableEnds& ends_;
    const TableSide& far_;
    Stretches stretches_;
    /// By far terminal and hub.
    std::vector<std::vector<Descent>> descents_;
    /// The near terminal in hand, its hubs, and the time at each.
    std::size_t near_ = 0;
    std::span<const Hub> hubs_;
    std::vector<std::optional<Elapsed>> times_;
    std::vector<std::uint32_t> untimed_;
    std::vector<NodeId> nodes_;
};

}  // namespace

std::vector<Cost> timed_cells(const Query& query, const FilteredHierarchy& hierarchy, const TableEnds& ends,
                              std::vector<ClosedCell>& closed_cells) {
    const Direction direction = direction_of_time(query);
    const bool by_rows = direction == Direction::forward;
    const SourceLists& rows = ends.rows().sources;
    const SourceLists& columns = ends.columns().sources;
    const TableSide far{hierarchy, by_rows ? columns : rows, opposite(direction), query.deadline};
    std::vector<Cost> table(rows.size() * columns.size());
    tbb::enumerable_thread_specific<PathTimer> timers{std::cref(query), std::cref(hierarchy), std::cref(ends),
                                                      std::cref(far)};
    for_meetings(hierarchy, {hierarchy, by_rows ? rows : columns, direction, query.deadline}, far, direction,
                 query.deadline,
                 [&](std::size_t near, std::span<const Hub> hubs, std::span<const Meeting> meetings) {
                     query.deadline.check();
                     PathTimer& timer = timers.local();
                     timer.start(near, hubs);
                     for (std::size_t other = 0; other < meetings.size(); ++other) {
                         const std::size_t cell =
                             by_rows ? near * columns.size() + other : other * columns.size() + near;
                         table[cell] = timer.cost_to(other, meetings[other], cell);
                     }
                 });
    for (const PathTimer& timer : timers)
        closed_cells.insert(closed_cells.end(), timer.closed_cells.begin(), timer.closed_cells.end());
    return table;
}

}  // namespace sidestep
