#pragma once

#include "router/search/trip/leg_tables.hpp"

namespace sidestep {

/// The stops of a trip in the order of the search. A round trip repeats its first at the end.
struct Visits {
    std::vector<std::size_t> stops;
    bool is_first_fixed = false;
    bool is_last_fixed = false;
};

/// The order of least cost, by the Held-Karp dynamic program. Time and memory double with each stop. With
/// several tables, it assumes that a cheaper start of a trip never makes the rest dearer.
std::vector<std::size_t> best_driven_order(const LegTables& legs, const Visits& visits);

/// An order that costs no more than that of `visits`, by iterated local search with a fixed random seed.
std::vector<std::size_t> improved_driven_order(const LegTables& legs, const Visits& visits,
                                               const Deadline& deadline);

}  // namespace sidestep
