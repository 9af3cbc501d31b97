#pragma once

#include "router/search/table/table_ends.hpp"

namespace sidestep {

/// A `diverted` cell whose path is a best one as far as a dated closure.
struct ClosedCell {
    Penalties::Closure closure;
    std::size_t cell;

    friend auto operator<=>(const ClosedCell&, const ClosedCell&) = default;
};

/// The cells of a table with a time of departure or arrival. Each has the path that is best with no timetable
/// in force, timed by the clock. A cell is `diverted` where a timetable closes that path or raises its
/// weight, and `unsettled` where one admits only destination traffic.
std::vector<Cost> timed_cells(const Query& query, const FilteredHierarchy& hierarchy, const TableEnds& ends,
                              std::vector<ClosedCell>& closed_cells);

}  // namespace sidestep
