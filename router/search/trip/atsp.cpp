#include "router/search/trip/atsp.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>
#include <random>
#include <span>
#include <tuple>

namespace sidestep {
namespace {

using Place = Cycle::value_type;

/// Always on to the nearest place, but last to those from which few others can be reached.
Cycle greedy_cycle(const CycleCosts& costs) {
    std::vector<std::size_t> cut_off(costs.size);
    for (std::size_t from = 0; from < costs.size; ++from)
        for (std::size_t to = 1; to < costs.size; ++to)
            cut_off[from] += costs(from, to) == CycleCosts::impassable;
    Cycle cycle(costs.size);
    std::iota(cycle.begin(), cycle.end(), 0);
    for (auto next = cycle.begin() + 1; next != cycle.end(); ++next)
        std::iter_swap(next, std::ranges::min_element(next, cycle.end(), {}, [&](Place place) {
                           return std::pair{cut_off[place], costs(next[-1], place)};
                       }));
    return cycle;
}

/// Improves a cycle by reversing one part (2-opt) or swapping two that adjoin (Or-opt, at any length). Only
/// moves towards near places are tried, and only from places whose surroundings have changed.
class CycleSearch {
public:
    CycleSearch(const CycleCosts& costs, Cycle cycle) : costs_{costs}, size_{costs.size} {
        Cycle others = cycle;
        for (Place from = 0; from < size_; ++from) {
            std::ranges::partial_sort(others, others.begin() + neighbour_count, {}, [&](Place to) {
                return std::tuple{to == from, costs(from, to), to};
            });
            neighbours_.insert(neighbours_.end(), others.begin(), others.begin() + neighbour_count);
        }
        unsettled_ = cycle;
        reset(std::move(cycle));
    }

    const Cycle& cycle() const { return cycle_; }
    std::int64_t total() const { return total_; }

    void reset(Cycle cycle) {
        cycle_ = std::move(cycle);
        measure();
    }

    void descend() {
        while (!unsettled_.empty()) {
            const Place place = unsettled_.back();
            unsettled_.pop_back();
            improve_after(place);
        }
    }

    /// Puts three short parts in the opposite order, which no single move undoes.
    void kick(std::mt19937& random) {
        start_at(random() % size_);
        const std::size_t longest = std::min<std::size_t>(30, (size_ - 2) / 3);
        std::array<std::size_t, 4> cuts{1};
        for (std::size_t at = 1; at < cuts.size(); ++at) cuts[at] = cuts[at - 1] + 1 + random() % longest;
        for (const std::size_t cut : cuts) unsettle(cut);
        for (std::size_t at = 1; at < cuts.size(); ++at) reverse(cuts[at - 1], cuts[at]);
        reverse(cuts.front(), cuts.back());
        measure();
    }

private:
    static constexpr std::size_t neighbour_count = 7;

    std::span<const Place> neighbours_of(Place place) const {
        return std::span{neighbours_}.subspan(place * neighbour_count, neighbour_count);
    }
    Place after(Place place) const {
        return cycle_[position_[place] + 1 == size_ ? 0 : position_[place] + 1];
    }
    Place before(Place place) const { return cycle_[(position_[place] == 0 ? size_ : position_[place]) - 1]; }
    /// From 1 to the size of the cycle.
    std::size_t steps(Place from, Place to) const {
        return position_[to] - position_[from] + (position_[to] > position_[from] ? 0 : size_);
    }
    /// What the part from one place to another costs more when it is travelled backwards.
    std::int64_t cost_of_reversing(Place from, Place to) const {
        return skew_[position_[to]] - skew_[position_[from]] +
               (position_[to] < position_[from] ? skew_[size_] : 0);
    }

    void measure() {
        position_.resize(size_);
        skew_.resize(size_ + 1);
        total_ = 0;
        for (std::size_t at = 0; at < size_; ++at) {
            const Place from = cycle_[at];
            const Place to = cycle_[at + 1 == size_ ? 0 : at + 1];
            position_[from] = at;
            total_ += costs_(from, to);
            skew_[at + 1] = skew_[at] + costs_(to, from) - costs_(from, to);
        }
    }
    void start_at(Place place) {
        std::rotate(cycle_.begin(), cycle_.begin() + position_[place], cycle_.end());
    }
    void reverse(std::size_t from, std::size_t to) {
        std::reverse(cycle_.begin() + from, cycle_.begin() + to);
    }
    void unsettle(std::size_t cut) {
        unsettled_.insert(unsettled_.end(), {cycle_[cut - 1], cycle_[cut % size_]});
    }

    /// Makes the first move that pays and that gives `a` another successor.
    void improve_after(Place a) {
        const Place old_next = after(a);
        for (const Place b : neighbours_of(a)) {
            const std::int64_t gain = costs_(a, old_next) - costs_(a, b);
            if (gain <= 0 || try_reversal(a, b, gain) || try_swap(a, b, gain)) return;
        }
    }

    bool try_reversal(Place a, Place b, std::int64_t gain) {
        if (gain + costs_(b, after(b)) <= costs_(after(a), after(b)) + cost_of_reversing(after(a), b))
            return false;
        const std::size_t end = steps(a, b) + 1;
        start_at(a);
        unsettle(1);
        unsettle(end);
        reverse(1, end);
        measure();
        return true;
    }

    /// Brings the part from `b` up to some place `c` before the part between `a` and `b`.
    bool try_swap(Place a, Place b, std::int64_t gain) {
        const std::size_t middle = steps(a, b);
        for (const Place c : neighbours_of(before(b))) {
            const std::int64_t gain_so_far = gain + costs_(before(b), b) - costs_(before(b), c);
            if (gain_so_far <= 0) break;
            const std::size_t end = steps(a, c);
            if (end <= middle || gain_so_far + costs_(before(c), c) <= costs_(before(c), after(a))) continue;
            start_at(a);
            for (const std::size_t cut : {std::size_t{1}, middle, end}) unsettle(cut);
            std::rotate(cycle_.begin() + 1, cycle_.begin() + middle, cycle_.begin() + end);
            measure();
            return true;
        }
        return false;
    }

    const CycleCosts& costs_;
    std::size_t size_;
    std::vector<Place> neighbours_;
    Cycle cycle_;
    std::vector<std::size_t> position_;
    /// The sum, up to each position, of the cost backwards less the cost forwards.
    std::vector<std::int64_t> skew_;
    std::int64_t total_ = 0;
    std::vector<Place> unsettled_;
};

}  // namespace

Cycle shortest_cycle(const CycleCosts& costs) {
    // Bit n of a set is place n + 1. `rest` is the cost from a place through a set and back to place 0.
    const std::uint32_t all = (1U << (costs.size - 1)) - 1;
    std::vector<std::int64_t> rest((all + std::size_t{1}) * costs.size);
    const auto best_step = [&](Place from, std::uint32_t set) {
        std::pair<std::int64_t, Place> best{
            set == 0 ? costs(from, 0) : std::numeric_limits<std::int64_t>::max(), 0};
        for (std::uint32_t left = set; left != 0; left &= left - 1) {
            const Place to = std::countr_zero(left) + 1;
            const std::int64_t cost = costs(from, to) + rest[(set ^ 1U << (to - 1)) * costs.size + to];
            if (cost < best.first) best = {cost, to};
        }
        return best;
    };
    for (std::uint32_t set = 0; set < all; ++set)
        for (std::uint32_t outside = all ^ set; outside != 0; outside &= outside - 1) {
            const Place from = std::countr_zero(outside) + 1;
            rest[set * costs.size + from] = best_step(from, set).first;
        }
    Cycle cycle{0};
    for (std::uint32_t set = all; set != 0; set ^= 1U << (cycle.back() - 1))
        cycle.push_back(best_step(cycle.back(), set).second);
    return cycle;
}

Cycle short_cycle(const CycleCosts& costs, const Deadline& deadline) {
    CycleSearch search{costs, greedy_cycle(costs)};
    search.descend();
    Cycle best = search.cycle();
    std::int64_t best_total = search.total();
    std::mt19937 random{1};
    for (std::size_t kicks = std::min<std::size_t>(20 * costs.size, 5000); kicks > 0; --kicks) {
        deadline.check();
        search.kick(random);
        search.descend();
        if (search.total() > best_total) {
            search.reset(best);
            continue;
        }
        best = search.cycle();
        best_total = search.total();
    }
    std::rotate(best.begin(), std::ranges::find(best, 0), best.end());
    return best;
}

}  // namespace sidestep
