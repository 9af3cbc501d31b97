#include "router/search/trip/driven_order.hpp"

#include <algorithm>
#include <random>
#include <tuple>

namespace sidestep {
namespace {

using TripProgress = LegTables::Progress;
using Sides = LegTables::Sides;
using Order = std::vector<std::size_t>;

constexpr Sides at_start{{{0}, {0}, {0}, {0}}};

TripProgress least_of(const Sides& sides, std::size_t count) {
    return std::ranges::min(std::span{sides}.first(count), {}, &TripProgress::cost);
}

/// Local search by 2-opt and Or-opt. A move changes the sides and times of all the stops that it spans, so it
/// is costed by driving that span again.
class SpanSearch {
public:
    SpanSearch(const LegTables& legs, const Visits& visits)
        : legs_{legs},
          first_{visits.is_first_fixed ? 1U : 0U},
          end_{visits.stops.size() - (visits.is_last_fixed ? 1 : 0)},
          active_{visits.stops} {
        const auto distance = [&](std::size_t one, std::size_t other) {
            std::int64_t least = LegTables::no_route;
            for (std::size_t from = legs.first_side(one); from < legs.first_side(one + 1); ++from)
                for (std::size_t to = legs.first_side(other); to < legs.first_side(other + 1); ++to)
                    if (const std::int64_t cost = legs.cost(from, to, 0); cost < LegTables::no_route)
                        least = std::min(least, cost % LegTables::fault);
            return least;
        };
        std::vector<std::pair<std::int64_t, std::size_t>> others;
        for (std::size_t stop = 0; stop < legs.stop_count(); ++stop) {
            others.clear();
            for (std::size_t other = 0; other < legs.stop_count(); ++other)
                if (other != stop) others.emplace_back(distance(stop, other), other);
            std::ranges::partial_sort(others, others.begin() + neighbour_count);
            for (std::size_t at = 0; at < neighbour_count; ++at) neighbours_.push_back(others[at].second);
        }
        reset(visits.stops);
    }

    const Order& order() const { return order_; }
    std::int64_t total() const { return least_of(so_far_.back(), legs_.side_count(order_.back())).cost; }
    /// The legs that have been costed, which measures the work done.
    std::size_t steps() const { return steps_; }

    void reset(Order order) {
        order_ = std::move(order);
        const std::size_t count = order_.size();
        so_far_.assign(count, at_start);
        to_go_.assign(count, {});
        position_.resize(legs_.stop_count());
        for (std::size_t at = 1; at < count; ++at)
            so_far_[at] = legs_.after(so_far_[at - 1], order_[at - 1], order_[at]);
        for (std::size_t at = count; at-- > 0;) {
            position_[order_[at]] = at;
            for (std::size_t side = 0; at + 1 < count && side < legs_.side_count(order_[at]); ++side) {
                Sides alone;
                alone.fill({TripProgress{}.cost / 2});
                alone[side] = {0, so_far_[at][side].elapsed};
                to_go_[at][side] = total_from(legs_.after(alone, order_[at], order_[at + 1]), at + 1);
            }
        }
        steps_ += 3 * count;
    }

    void descend(std::size_t max_steps) {
        while (!active_.empty() && steps_ < max_steps) {
            const std::size_t stop = active_.back();
            active_.pop_back();
            improve_at(stop);
        }
    }

    /// Swaps two short segments that follow each other, whatever that costs.
    void kick(std::mt19937& random) {
        const std::size_t max_length = std::min<std::size_t>(8, (end_ - first_) / 2);
        const std::size_t one = 1 + random() % max_length;
        const std::size_t both = one + 1 + random() % max_length;
        const std::size_t from = first_ + random() % (end_ - first_ - both + 1);
        Order order = order_;
        std::rotate(order.begin() + from, order.begin() + from + one, order.begin() + from + both);
        for (const std::size_t cut : {from, from + one, from + both}) activate(cut);
        reset(std::move(order));
    }

private:
    static constexpr std::size_t neighbour_count = 6;
    static constexpr std::size_t max_segment = 3;

    std::int64_t total_from(const Sides& sides, std::size_t at) const {
        std::int64_t least = TripProgress{}.cost;
        for (std::size_t side = 0; side < legs_.side_count(order_[at]); ++side)
            least = std::min(least, sides[side].cost + to_go_[at][side]);
        return least;
    }

    void activate(std::size_t cut) {
        if (cut > 0) active_.push_back(order_[cut - 1]);
        if (cut < order_.size()) active_.push_back(order_[cut]);
    }

    /// Puts `span_` in place of the stops from `from` on, if that is cheaper. `cut` is where it has split
    /// them.
    bool try_span(std::size_t from, std::size_t cut) {
        const std::size_t end = from + span_.size();
        if (from < first_ || end > end_) return false;
        Sides sides = from > 0 ? legs_.after(so_far_[from - 1], order_[from - 1], span_[0]) : at_start;
        for (std::size_t at = 1; at < span_.size(); ++at)
            sides = legs_.after(sides, span_[at - 1], span_[at]);
        steps_ += span_.size() + 1;
        const std::int64_t before = total();
        if ((end < order_.size() ? total_from(legs_.after(sides, span_.back(), order_[end]), end)
                                 : least_of(sides, legs_.side_count(span_.back())).cost) >= before)
            return false;

        // The estimate kept the times of the later stops.
        Order old = order_;
        std::ranges::copy(span_, order_.begin() + from);
        reset(order_);
        if (total() >= before) {
            reset(std::move(old));
            return false;
        }
        for (const std::size_t at : {from, end - (cut - from), end}) activate(at);
        return true;
    }

    bool try_reversal(std::size_t from, std::size_t end) {
        span_.assign(order_.rend() - end, order_.rend() - from);
        return span_.size() > 1 && try_span(from, from);
    }

    /// Moves the `length` stops from `from` on to just before the position `to`.
    bool try_move(std::size_t from, std::size_t length, std::size_t to) {
        if (from + length > end_ || (to >= from && to <= from + length)) return false;
        const std::size_t first = std::min(from, to);
        const std::size_t cut = to < from ? from : from + length;
        span_.assign(order_.begin() + first, order_.begin() + std::max(to, from + length));
        std::rotate(span_.begin(), span_.begin() + (cut - first), span_.end());
        return try_span(first, cut);
    }

    bool has_fault_at(std::size_t at) const {
        const auto faults_until = [&](std::size_t position) {
            return least_of(so_far_[position], legs_.side_count(order_[position])).cost / LegTables::fault;
        };
        return at > 0 && faults_until(at) > faults_until(at - 1);
    }

    void improve_at(std::size_t stop) {
        const std::size_t at = position_[stop];
        for (const std::size_t other :
             std::span{neighbours_}.subspan(stop * neighbour_count, neighbour_count)) {
            const std::size_t there = position_[other];
            const auto [low, high] = std::minmax(at, there);
            if (try_reversal(low + 1, high + 1) || try_reversal(low, high)) return;
            for (std::size_t length = 1; length <= max_segment; ++length)
                if (try_move(at, length, there + 1) ||
                    (at + 1 >= length && try_move(at + 1 - length, length, there)))
                    return;
        }
        // The time at which a stop's road is open may be far from that of any neighbour.
        for (std::size_t to = first_; to <= end_ && has_fault_at(at); to += 1 + order_.size() / 64)
            if (try_move(at, 1, to)) return;
    }

    const LegTables& legs_;
    /// The positions that may change.
    std::size_t first_;
    std::size_t end_;
    std::vector<std::size_t> neighbours_;
    Order order_;
    std::vector<std::size_t> position_;
    /// For each position and side: the least progress up to it, and the least cost from it on.
    std::vector<Sides> so_far_;
    std::vector<std::array<std::int64_t, LegTables::max_sides>> to_go_;
    /// The stops whose legs have changed since they were last looked at.
    Order active_;
    Order span_;
    std::size_t steps_ = 0;
};

/// The states of the Held-Karp program: a set of the free stops, and the side of the last of them.
class SubsetStates {
public:
    SubsetStates(const LegTables& legs, Order free)
        : legs_{legs},
          free_{std::move(free)},
          width_{legs.first_side(legs.stop_count())},
          states_(width_ << free_.size()) {}

    void begin_with(std::size_t number, const Sides& sides) {
        for (std::size_t side = 0; side < legs_.side_count(free_[number]); ++side)
            at(1U << number, number, side).progress = sides[side];
    }

    void extend_all() {
        for (std::size_t set = 1; set < 1U << free_.size(); ++set)
            for (std::size_t last = 0; last < free_.size(); ++last)
                for (std::size_t next = 0; (set >> last & 1U) != 0 && next < free_.size(); ++next)
                    if ((set >> next & 1U) == 0) extend(set, last, next);
    }

    /// The best order of all free stops, where `finish(stop, side, TripProgress)` gives the total cost.
    Order best_order(const auto& finish) {
        std::size_t set = (1U << free_.size()) - 1;
        std::tuple<std::int64_t, std::size_t, std::size_t> best{TripProgress{}.cost, 0, 0};
        for (std::size_t last = 0; last < free_.size(); ++last)
            for (std::size_t side = 0; side < legs_.side_count(free_[last]); ++side)
                best = std::min(best, {finish(free_[last], side, at(set, last, side).progress), last, side});
        Order order;
        for (auto [cost, last, side] = best; set != 0;) {
            order.push_back(free_[last]);
            const State& state = at(set, last, side);
            set ^= 1U << last;
            last = state.last;
            side = state.side;
        }
        std::ranges::reverse(order);
        return order;
    }

private:
    struct State {
        TripProgress progress;
        /// The stop before, as a position in `free_`, and its side.
        std::uint8_t last = 0;
        std::uint8_t side = 0;
    };

    State& at(std::size_t set, std::size_t last, std::size_t side) {
        return states_[set * width_ + legs_.first_side(free_[last]) + side];
    }

    void extend(std::size_t set, std::size_t last, std::size_t next) {
        for (std::size_t side = 0; side < legs_.side_count(free_[last]); ++side)
            for (std::size_t to = 0; to < legs_.side_count(free_[next]); ++to) {
                const TripProgress progress =
                    legs_.after(at(set, last, side).progress, legs_.first_side(free_[last]) + side,
                                legs_.first_side(free_[next]) + to, free_[next]);
                if (State& known = at(set | 1U << next, next, to); progress.cost < known.progress.cost)
                    known = {progress, static_cast<std::uint8_t>(last), static_cast<std::uint8_t>(side)};
            }
    }

    const LegTables& legs_;
    Order free_;
    std::size_t width_;
    std::vector<State> states_;
};

}  // namespace

std::vector<std::size_t> best_driven_order(const LegTables& legs, const Visits& visits) {
    Order order = visits.stops;
    const auto first = order.begin() + (visits.is_first_fixed ? 1 : 0);
    const auto end = order.end() - (visits.is_last_fixed ? 1 : 0);
    if (end - first < 2) return order;
    SubsetStates states{legs, {first, end}};
    for (auto stop = first; stop != end; ++stop)
        states.begin_with(stop - first,
                          visits.is_first_fixed ? legs.after(at_start, order.front(), *stop) : at_start);
    states.extend_all();
    const auto finish = [&](std::size_t stop, std::size_t side, TripProgress progress) {
        if (!visits.is_last_fixed) return progress.cost;
        std::int64_t least = TripProgress{}.cost;
        for (std::size_t to = legs.first_side(order.back()); to < legs.first_side(order.back() + 1); ++to)
            least = std::min(least,
                             progress.cost + legs.cost(legs.first_side(stop) + side, to, progress.elapsed));
        return least;
    };
    std::ranges::copy(states.best_order(finish), first);
    return order;
}

std::vector<std::size_t> improved_driven_order(const LegTables& legs, const Visits& visits,
                                               const Deadline& deadline) {
    const std::size_t max_steps = 20'000 * visits.stops.size();
    SpanSearch search{legs, visits};
    search.descend(max_steps);
    Order best = search.order();
    std::int64_t best_total = search.total();
    for (std::mt19937 random{1}; search.steps() < max_steps;) {
        deadline.check();
        search.kick(random);
        search.descend(max_steps);
        if (search.total() > best_total) {
            search.reset(best);
            continue;
        }
        best = search.order();
        best_total = search.total();
    }
    return best;
}

}  // namespace sidestep
