#pragma once

#include <optional>
#include <string_view>

#include "core/graph/labels.hpp"

namespace sidestep {

/// One `value @ condition` of a `…:conditional` tag.
struct Clause {
    std::string_view value;
    std::string_view condition;
};

/// Removes and returns the first clause of `text`, or nothing if none is left. A bare value has an empty
/// condition.
std::optional<Clause> take_clause(std::string_view& text);

/// What a condition depends on. A route has no time of day, so the times themselves are not kept.
struct Condition {
    /// The limits from terms such as `weight > 7.5`. The condition does not apply to a vehicle within them.
    Labels limits;
    /// It names months, dates, seasons or snow.
    bool on_dates = false;
    /// It names times of day or days of the week.
    bool on_hours = false;
    /// It names the purpose of the trip: destination, delivery or customers.
    bool on_purpose = false;
    /// It names anything else, such as weather, permits or trailers, or could not be read.
    bool on_other = false;
    /// The number of terms that `AND` joins.
    unsigned terms = 0;

    bool on_size() const { return limits != Labels{}; }
    bool on_time() const { return on_dates || on_hours; }
};

Condition parse_condition(std::string_view text);

}  // namespace sidestep
