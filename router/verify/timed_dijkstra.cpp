#include "router/verify/timed_dijkstra.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <tuple>

#include "dataset/graph/path.hpp"
#include "dataset/graph/road_time_zone.hpp"
#include "router/weights/clock.hpp"

namespace sidestep {
namespace {

StatedRules without_time(StatedRules stated) {
    stated.time.reset();
    return stated;
}

/// The queue of a search whose states are a node and one of three parts.
class CostQueue {
public:
    CostQueue(std::size_t node_count, Measure measure)
        : measure_{measure}, known_(node_count, {{{no_way}, {no_way}, {no_way}}}) {}

    void offer(NodeId node, std::size_t part, PlainClock::Progress progress) {
        if (!is_less(progress.cost, known_[index(node)][part].cost)) return;
        known_[index(node)][part] = progress;
        queue_.emplace(progress.cost.*measure_, node, part);
    }

    /// Offers the cost of a whole path.
    void finish(Cost cost) {
        if (is_less(cost, best_)) best_ = cost;
    }

    /// Calls `settle(NodeId, part, Progress)` for each state in turn, and returns the best that finished.
    Cost run(const auto& settle) {
        while (!queue_.empty() && !(best_.is_finite() && std::get<0>(queue_.top()) >= best_.*measure_)) {
            const auto [amount, node, part] = queue_.top();
            queue_.pop();
            if (const auto known = known_[index(node)][part]; known.cost.*measure_ == amount)
                settle(node, part, known);
        }
        return best_;
    }

private:
    using State = std::tuple<Weight, NodeId, std::size_t>;

    bool is_less(Cost one, Cost other) const {
        return one.is_finite() && (!other.is_finite() || one.*measure_ < other.*measure_);
    }

    Measure measure_;
    Cost best_ = no_way;
    std::vector<std::array<PlainClock::Progress, 3>> known_;
    std::priority_queue<State, std::vector<State>, std::greater<>> queue_;
};

}  // namespace

PlainClock::PlainClock(const Catalog& catalog, const Graph& graph, const PlainRules& untimed, TravelTime time)
    : catalog_{catalog}, graph_{graph}, untimed_{untimed}, time_{time} {
    for (const std::string& condition : catalog.conditions) schedules_.push_back(Schedule::parse(condition));
}

UtcTime PlainClock::time_at(std::uint64_t elapsed) const {
    const std::chrono::milliseconds passed{elapsed / 1000 * 1000 / catalog_.ticks_per_second};
    return time_.is_arrival ? time_.moment - passed : time_.moment + passed;
}

auto PlainClock::locally(NodeId node, std::uint64_t elapsed, const auto& visit) const {
    const UtcTime then = time_at(elapsed);
    const RoadId road = graph_.road_of(node);
    const Coordinate place = graph_.points_of(road).front();
    const TimeZone::Period period = time_zone_of(graph_, road, place).period_at(then);
    const Country country = graph_.site_of(road).countries[0];
    return visit(LocalMoment{period.to_local(then), country.code(), place, period.offset});
}

std::vector<TimedCase> PlainClock::possible_cases(TimetableId timetable, NodeId node,
                                                  std::uint64_t elapsed) const {
    return locally(node, elapsed, [&](const LocalMoment& moment) {
        std::vector<TimedCase> possible;
        for (const TimedCase& timed : graph_[timetable]) {
            bool is_possible = true;
            for (std::size_t at = 0; at < timed.condition_count; ++at) {
                const auto& schedule = schedules_[timed.conditions[at]];
                const Truth holds = schedule ? schedule->holds_at(moment) : Truth::maybe;
                if (holds == ((timed.holding & 1U << at) != 0 ? Truth::no : Truth::yes)) is_possible = false;
            }
            if (is_possible) possible.push_back(timed);
        }
        return possible;
    });
}

PlainRules::Use PlainClock::use_at(TimetableId timetable, NodeId node, std::uint64_t elapsed) const {
    PlainRules::Use use = PlainRules::Use::anywhere;
    for (const TimedCase& timed : possible_cases(timetable, node, elapsed))
        use = std::max(use, untimed_.use_of(timed.labels));
    return use;
}

Cost PlainClock::under_timed_limit(NodeId node, Cost cost, std::uint64_t elapsed) const {
    if (!graph_.labels_of(node).flags().intersects(catalog_.timed_speed_flag) || cost.duration == 0)
        return cost;
    std::optional<std::uint32_t> pace;
    for (const TimedCase& timed : possible_cases(graph_.timetable_of(node), node, elapsed))
        if (timed.pace != none<PaceId>)
            pace = std::max(pace.value_or(0), graph_.metric_paces[index(timed.pace)].duration);
    const std::uint32_t usual = graph_.metric_paces[index(graph_.node_paces[index(node)])].duration;
    const Cost before = cost;
    if (pace > usual) {
        cost.duration = std::max(cost.duration, Pace{*pace, *pace}.over(cost.length).duration);
        if (!graph_.minimises_distance)
            cost.weight = whole_ticks(1.0 * before.weight * cost.duration / before.duration);
    } else if (pace > 0U && !graph_.has_traffic(node)) {
        cost.duration = whole_ticks(1.0 * cost.duration * *pace / usual);
    }
    return cost;
}

PlainClock::Progress PlainClock::at_hourly_pace(NodeId node, Cost cost, Progress before) const {
    using namespace std::chrono;
    const Way& way = graph_.way_of(node);
    const bool is_paced = graph_.hourly_paces != nullptr && way.is_startpoint && !graph_.has_traffic(node);
    std::uint64_t factor = HourlyPaces::usual;
    std::uint64_t end = before.elapsed + factor * cost.duration;
    // Every zone's hours begin on a quarter of an hour, so the rest of the way is rescaled at each of those.
    for (std::uint64_t now = before.elapsed; is_paced && now < end;) {
        const milliseconds passed{now / catalog_.ticks_per_second};
        const UtcTime then = time_.is_arrival ? time_.moment - passed - 1ms : time_.moment + passed;
        const LocalTime local = TimeZone::numbered(pace_zone_of(graph_, graph_.road_of(node))).to_local(then);
        const std::uint64_t next =
            graph_.hourly_paces
                ->factors[HourlyPaces::is_fast(way.road_class) ? 1 : 0][HourlyPaces::hour_of_week(local)];
        end = now + (end - now) * next / std::exchange(factor, next);
        const milliseconds into_quarter = then.time_since_epoch() % 15min;
        now = (passed + (time_.is_arrival ? into_quarter + 1ms : 15min - into_quarter)).count() *
              catalog_.ticks_per_second;
    }
    Progress after{before.cost + cost, end};
    after.cost.duration = static_cast<Duration>(end / 1000);
    return after;
}

PlainClock::Passage PlainClock::along(NodeId node, Cost usual, Progress before) const {
    if (!usual.is_finite() || !before.cost.is_finite()) return {{no_way}};
    Passage passage{at_hourly_pace(node, under_timed_limit(node, usual, before.elapsed), before)};
    if (usual.length == 0 || !untimed_.has_timed_ban(graph_.labels_of(node))) return passage;
    const TimetableId timetable = graph_.timetable_of(node);
    passage.use = use_at(timetable, node, passage.after.elapsed);
    for (std::uint64_t now = before.elapsed; now < passage.after.elapsed;
         now += std::uint64_t{1000} * 15 * 60 * catalog_.ticks_per_second)
        passage.use = std::max(passage.use, use_at(timetable, node, now));
    return passage;
}

PlainClock::Passage PlainClock::across(NodeId from, Turn turn, Cost usual, Progress before) const {
    const Progress after = at_hourly_pace(from, usual, before);
    if (!untimed_.has_timed_ban(graph_.labels_of(turn))) return {after};
    const TimetableId timetable = graph_.turn_timetables[index(turn.cost)];
    return {after, std::max(use_at(timetable, from, before.elapsed), use_at(timetable, from, after.elapsed))};
}

TimedDijkstra::TimedDijkstra(const Catalog& catalog, const Graph& graph, const StatedRules& stated,
                             DatedCosts dated)
    : graph_{graph},
      is_arrival_{stated.time.value_or(TravelTime{}).is_arrival},
      lifted_{catalog, graph, stated},
      untimed_{catalog, graph, without_time(stated)},
      clock_{catalog, graph, untimed_.rules_, stated.time.value_or(TravelTime{})},
      dated_{std::move(dated)} {}

std::set<NodeId> TimedDijkstra::zone_around(const PlainDijkstra::End& end, Part part) const {
    std::vector<NodeId> waiting;
    for (const auto& [node, offset] : end.positions) {
        if ((offset == 0 || offset == graph_[node].cost.length) && !untimed_.is_open(node, part)) return {};
        waiting.push_back(node);
    }
    std::set<NodeId> zone;
    while (!waiting.empty()) {
        const NodeId node = waiting.back();
        waiting.pop_back();
        if (!untimed_.is_open(node, part) || lifted_.rules_.use_of(node) == PlainRules::Use::never ||
            !zone.insert(node).second)
            continue;
        if (part == Part::leaving)
            for (const Turn turn : graph_.turns_from(node)) waiting.push_back(turn.to);
        else
            graph_.for_turns_to(node, [&](NodeId from, Turn) { waiting.push_back(from); });
    }
    return zone;
}

TimedDijkstra::Ends TimedDijkstra::ends_of(const PlainDijkstra::End& source,
                                           const PlainDijkstra::End& target) const {
    Ends ends{source, target};
    ends.zone = zone_around(ends.source, Part::leaving);
    ends.zone.merge(zone_around(ends.target, Part::arriving));
    return ends;
}

PlainClock::Progress TimedDijkstra::along(const Ends& ends, NodeId node, Length from, Length to,
                                          Progress before) const {
    const auto cost_at = [&](Progress then) {
        return dated_ ? dated_({node, from, to}, clock_.time_at(then.elapsed))
                      : lifted_.rules_.cost_of(node, from, to);
    };
    const auto [after, use] = clock_.along(node, cost_at(before), before);
    if (dated_ && !cost_at(after).is_finite()) return {no_way};
    return use <= (ends.zone.contains(node) ? PlainRules::Use::at_ends : PlainRules::Use::anywhere)
               ? after
               : Progress{no_way};
}

PlainClock::Progress TimedDijkstra::across(const Ends& ends, NodeId from, Turn turn, Progress before) const {
    const auto [after, use] = clock_.across(from, turn, lifted_.rules_.cost_of(turn), before);
    const bool is_in_zone = ends.zone.contains(from) || ends.zone.contains(turn.to);
    return use <= (is_in_zone ? PlainRules::Use::at_ends : PlainRules::Use::anywhere) ? after
                                                                                      : Progress{no_way};
}

Cost TimedDijkstra::cost_forwards(const Ends& ends, Measure measure) const {
    CostQueue queue{graph_.nodes.size(), measure};
    const auto settle = [&](Position from, Part part, Progress so_far) {
        const auto progress_at = [&](Length offset) {
            return along(ends, from.node, from.offset, offset, so_far);
        };
        for (const Position to : ends.target.positions)
            if (to == from || (to.node == from.node && to.offset > from.offset &&
                               lifted_.may_end_on(to.node, part, ends.target)))
                queue.finish(progress_at(to.offset).cost);
        const Progress at_end = progress_at(graph_[from.node].cost.length);
        for (const Turn turn : graph_.turns_from(from.node)) {
            // Keep only the earliest part, since it permits every continuation that a later one does.
            std::optional<Part> earliest;
            lifted_.for_parts_after(from.node, part, turn, ends.target,
                                    [&](Part next) { earliest = std::min(earliest.value_or(next), next); });
            if (earliest) queue.offer(turn.to, index(*earliest), across(ends, from.node, turn, at_end));
        }
    };
    for (const Position start : ends.source.positions)
        settle(start, lifted_.first_part(start.node, ends.source), {});
    return queue.run([&](NodeId node, std::size_t part, Progress so_far) {
        settle({node, 0}, id_at<Part>(part), so_far);
    });
}

/// A state is the end of a node, with the part that the path is in on that node.
Cost TimedDijkstra::cost_backwards(const Ends& ends, Measure measure) const {
    constexpr std::array parts{Part::leaving, Part::through, Part::arriving};
    CostQueue queue{graph_.nodes.size(), measure};
    const auto settle = [&](Position to, Part part, Progress so_far, bool may_travel) {
        const auto progress_at = [&](Length offset) {
            return offset < to.offset && !may_travel ? Progress{no_way}
                                                     : along(ends, to.node, offset, to.offset, so_far);
        };
        for (const Position from : ends.source.positions)
            if (from.node == to.node && from.offset <= to.offset &&
                part == lifted_.first_part(from.node, ends.source))
                queue.finish(progress_at(from.offset).cost);
        const Progress at_start = progress_at(0);
        graph_.for_turns_to(to.node, [&](NodeId from, Turn turn) {
            for (const Part before : parts)
                lifted_.for_parts_after(from, before, turn, ends.target, [&](Part after) {
                    if (after == part) queue.offer(from, index(before), across(ends, from, turn, at_start));
                });
        });
    };
    for (const Position end : ends.target.positions)
        for (const Part part : parts) settle(end, part, {}, lifted_.may_end_on(end.node, part, ends.target));
    return queue.run([&](NodeId node, std::size_t part, Progress so_far) {
        settle({node, graph_[node].cost.length}, id_at<Part>(part), so_far, true);
    });
}

Cost TimedDijkstra::cost(const PlainDijkstra::End& source, const PlainDijkstra::End& target,
                         Measure measure) const {
    const Ends ends = ends_of(source, target);
    return is_arrival_ ? cost_backwards(ends, measure) : cost_forwards(ends, measure);
}

std::string TimedDijkstra::fault_in(const Path& path, const Waypoint& from, const Waypoint& to) const {
    const Ends ends = ends_of(lifted_.source_at(from), lifted_.target_at(to));
    Path usual = path;
    usual.cost = {};
    Progress timed;
    for (std::size_t step = 0; step < path.nodes.size(); ++step) {
        const std::size_t at = is_arrival_ ? path.nodes.size() - 1 - step : step;
        if (step > 0) {
            const NodeId before = path.nodes[is_arrival_ ? at : at - 1];
            const auto turn = graph_.turn_between(before, path.nodes[is_arrival_ ? at + 1 : at]);
            if (!turn) return "it takes a turn that does not exist";
            timed = across(ends, before, *turn, timed);
            usual.cost = usual.cost + lifted_.rules_.cost_of(*turn);
        }
        const NodePart part = part_of(graph_, path, at);
        timed = along(ends, part.node, part.from, part.to, timed);
        usual.cost = usual.cost + lifted_.rules_.cost_of(part.node, part.from, part.to);
    }
    if (std::string fault = lifted_.fault_in(usual, ends.source, ends.target); !fault.empty()) return fault;
    if (!timed.cost.is_finite()) return "it takes a road or turn that is closed at that time";
    return timed.cost == path.cost ? "" : "its cost is not that of its parts at that time";
}

}  // namespace sidestep
