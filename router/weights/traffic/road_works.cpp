#include "router/weights/traffic/road_works.hpp"

#include <algorithm>

namespace sidestep {
namespace {

std::size_t count_until(const std::vector<UtcTime>& times, UtcTime last) {
    return std::ranges::upper_bound(times, last) - times.begin();
}

}  // namespace

RoadWorks::RoadWorks(std::vector<RoadSpeed> rows, std::size_t node_count)
    : rows_{std::move(rows)}, dated_nodes_{node_count} {
    for (const RoadSpeed& row : rows_) {
        if (row.is_dated() && !has_dated_row(row.node)) dated_nodes_.push_back(index(row.node));
        if (row.from != UtcTime::min()) begins_.push_back(row.from);
        if (row.until != UtcTime::max()) ends_.push_back(row.until);
    }
    std::ranges::sort(begins_);
    std::ranges::sort(ends_);
}

RoadWorks::Key RoadWorks::key_of(TimeWindow window) const {
    return {{count_until(begins_, window.first), count_until(begins_, window.last)},
            {count_until(ends_, window.first), count_until(ends_, window.last)}};
}

std::optional<std::chrono::milliseconds> RoadWorks::time_to_switch(UtcTime time, Direction direction) const {
    std::optional<std::chrono::milliseconds> least;
    for (const std::vector<UtcTime>* times : {&begins_, &ends_}) {
        const std::size_t passed = count_until(*times, time);
        if (passed == (direction == Direction::forward ? times->size() : 0)) continue;
        const auto apart =
            direction == Direction::forward ? (*times)[passed] - time : time - (*times)[passed - 1];
        least = std::min(apart, least.value_or(apart));
    }
    return least;
}

}  // namespace sidestep
