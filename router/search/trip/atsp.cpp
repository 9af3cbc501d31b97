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

using City = Tour::value_type;

/// The nearest-neighbour heuristic, except that cities from which few others can be reached come last.
Tour nearest_neighbour_tour(const CostMatrix& costs) {
    std::vector<std::size_t> unreachable_count(costs.size);
    for (std::size_t from = 0; from < costs.size; ++from)
        for (std::size_t to = 1; to < costs.size; ++to)
            unreachable_count[from] += costs(from, to) == CostMatrix::infinite;
    Tour tour(costs.size);
    std::iota(tour.begin(), tour.end(), 0);
    for (auto next = tour.begin() + 1; next != tour.end(); ++next)
        std::iter_swap(next, std::ranges::min_element(next, tour.end(), {}, [&](City city) {
                           return std::pair{unreachable_count[city], costs(next[-1], city)};
                       }));
    return tour;
}

/// Local search that reverses one segment (2-opt) or swaps two adjacent ones (Or-opt, at any length). It
/// tries only moves to a city's nearest neighbours, and only from cities whose arcs have changed.
class LocalSearch {
public:
    LocalSearch(const CostMatrix& costs, Tour tour) : costs_{costs}, size_{costs.size} {
        Tour others = tour;
        for (City from = 0; from < size_; ++from) {
            std::ranges::partial_sort(others, others.begin() + neighbour_count, {}, [&](City to) {
                return std::tuple{to == from, costs(from, to), to};
            });
            neighbours_.insert(neighbours_.end(), others.begin(), others.begin() + neighbour_count);
        }
        active_ = tour;
        reset(std::move(tour));
    }

    const Tour& tour() const { return tour_; }
    std::int64_t total() const { return total_; }

    void reset(Tour tour) {
        tour_ = std::move(tour);
        update_sums();
    }

    void descend() {
        while (!active_.empty()) {
            const City city = active_.back();
            active_.pop_back();
            improve_after(city);
        }
    }

    /// The double-bridge perturbation: puts three short segments in the opposite order, which no single move
    /// undoes.
    void double_bridge(std::mt19937& random) {
        start_at(random() % size_);
        const std::size_t max_segment = std::min<std::size_t>(30, (size_ - 2) / 3);
        std::array<std::size_t, 4> cuts{1};
        for (std::size_t at = 1; at < cuts.size(); ++at) cuts[at] = cuts[at - 1] + 1 + random() % max_segment;
        for (const std::size_t cut : cuts) activate(cut);
        for (std::size_t at = 1; at < cuts.size(); ++at) reverse(cuts[at - 1], cuts[at]);
        reverse(cuts.front(), cuts.back());
        update_sums();
    }

private:
    static constexpr std::size_t neighbour_count = 7;

    std::span<const City> neighbours_of(City city) const {
        return std::span{neighbours_}.subspan(city * neighbour_count, neighbour_count);
    }
    City after(City city) const { return tour_[position_[city] + 1 == size_ ? 0 : position_[city] + 1]; }
    City before(City city) const { return tour_[(position_[city] == 0 ? size_ : position_[city]) - 1]; }
    /// The number of arcs along the tour from one city to another, from 1 to the tour's size.
    std::size_t steps(City from, City to) const {
        return position_[to] - position_[from] + (position_[to] > position_[from] ? 0 : size_);
    }
    /// The extra cost of travelling the segment from one city to another backwards.
    std::int64_t cost_of_reversing(City from, City to) const {
        return reversal_sums_[position_[to]] - reversal_sums_[position_[from]] +
               (position_[to] < position_[from] ? reversal_sums_[size_] : 0);
    }

    void update_sums() {
        position_.resize(size_);
        reversal_sums_.resize(size_ + 1);
        total_ = 0;
        for (std::size_t at = 0; at < size_; ++at) {
            const City from = tour_[at];
            const City to = tour_[at + 1 == size_ ? 0 : at + 1];
            position_[from] = at;
            total_ += costs_(from, to);
            reversal_sums_[at + 1] = reversal_sums_[at] + costs_(to, from) - costs_(from, to);
        }
    }
    void start_at(City city) { std::rotate(tour_.begin(), tour_.begin() + position_[city], tour_.end()); }
    void reverse(std::size_t from, std::size_t to) { std::reverse(tour_.begin() + from, tour_.begin() + to); }
    void activate(std::size_t cut) { active_.insert(active_.end(), {tour_[cut - 1], tour_[cut % size_]}); }

    /// Makes the first improving move that gives `a` another successor.
    void improve_after(City a) {
        const City old_next = after(a);
        for (const City b : neighbours_of(a)) {
            const std::int64_t gain = costs_(a, old_next) - costs_(a, b);
            if (gain <= 0 || try_two_opt(a, b, gain) || try_segment_swap(a, b, gain)) return;
        }
    }

    bool try_two_opt(City a, City b, std::int64_t gain) {
        if (gain + costs_(b, after(b)) <= costs_(after(a), after(b)) + cost_of_reversing(after(a), b))
            return false;
        const std::size_t end = steps(a, b) + 1;
        start_at(a);
        activate(1);
        activate(end);
        reverse(1, end);
        update_sums();
        return true;
    }

    /// Moves the segment from `b` up to some city `c` in front of the segment between `a` and `b`.
    bool try_segment_swap(City a, City b, std::int64_t gain) {
        const std::size_t middle = steps(a, b);
        for (const City c : neighbours_of(before(b))) {
            const std::int64_t gain_so_far = gain + costs_(before(b), b) - costs_(before(b), c);
            if (gain_so_far <= 0) break;
            const std::size_t end = steps(a, c);
            if (end <= middle || gain_so_far + costs_(before(c), c) <= costs_(before(c), after(a))) continue;
            start_at(a);
            for (const std::size_t cut : {std::size_t{1}, middle, end}) activate(cut);
            std::rotate(tour_.begin() + 1, tour_.begin() + middle, tour_.begin() + end);
            update_sums();
            return true;
        }
        return false;
    }

    const CostMatrix& costs_;
    std::size_t size_;
    std::vector<City> neighbours_;
    Tour tour_;
    std::vector<std::size_t> position_;
    /// Prefix sums along the tour of each arc's backward cost less its forward cost.
    std::vector<std::int64_t> reversal_sums_;
    std::int64_t total_ = 0;
    std::vector<City> active_;
};

}  // namespace

Tour held_karp(const CostMatrix& costs) {
    // Bit n of a set is city n + 1. `cost_to_go` is the minimum cost from a city through a set to city 0.
    const std::uint32_t all = (1U << (costs.size - 1)) - 1;
    std::vector<std::int64_t> cost_to_go((all + std::size_t{1}) * costs.size);
    const auto best_step = [&](City from, std::uint32_t set) {
        std::pair<std::int64_t, City> best{
            set == 0 ? costs(from, 0) : std::numeric_limits<std::int64_t>::max(), 0};
        for (std::uint32_t left = set; left != 0; left &= left - 1) {
            const City to = std::countr_zero(left) + 1;
            const std::int64_t cost = costs(from, to) + cost_to_go[(set ^ 1U << (to - 1)) * costs.size + to];
            if (cost < best.first) best = {cost, to};
        }
        return best;
    };
    for (std::uint32_t set = 0; set < all; ++set)
        for (std::uint32_t outside = all ^ set; outside != 0; outside &= outside - 1) {
            const City from = std::countr_zero(outside) + 1;
            cost_to_go[set * costs.size + from] = best_step(from, set).first;
        }
    Tour tour{0};
    for (std::uint32_t set = all; set != 0; set ^= 1U << (tour.back() - 1))
        tour.push_back(best_step(tour.back(), set).second);
    return tour;
}

Tour iterated_local_search(const CostMatrix& costs, const Deadline& deadline) {
    LocalSearch search{costs, nearest_neighbour_tour(costs)};
    search.descend();
    Tour best = search.tour();
    std::int64_t best_total = search.total();
    std::mt19937 random{1};
    for (std::size_t kicks = std::min<std::size_t>(20 * costs.size, 5000); kicks > 0; --kicks) {
        deadline.check();
        search.double_bridge(random);
        search.descend();
        if (search.total() > best_total) {
            search.reset(best);
            continue;
        }
        best = search.tour();
        best_total = search.total();
    }
    std::rotate(best.begin(), std::ranges::find(best, 0), best.end());
    return best;
}

}  // namespace sidestep
