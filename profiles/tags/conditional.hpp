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

/// Removes the first clause from `text`. Nothing if none is left. A bare value has an empty condition.
std::optional<Clause> take_clause(std::string_view& text);

/// What a condition depends on. A route has no time of day, so the times themselves are not kept.
struct Condition {
    /// From terms such as `weight > 7.5`: a vehicle that fits these limits escapes the condition.
    Labels limits;
    /// Months, dates, seasons, snow.
    bool on_dates = false;
    /// Times of day, days of the week.
    bool on_hours = false;
    /// Having a destination there.
    bool on_purpose = false;
    /// Weather, permits, trailers, and whatever could not be read.
    bool on_other = false;

    bool on_size() const { return limits != Labels{}; }
    bool on_time() const { return on_dates || on_hours; }
};

Condition parse_condition(std::string_view text);

}  // namespace sidestep
