#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "dataset/graph/labels.hpp"

namespace sidestep {

/// One `value @ condition` of a `…:conditional` tag.
struct Clause {
    std::string_view value;
    std::string_view condition;
};

/// Removes and returns the first clause of `text`, or nothing if none is left. A bare value has an empty
/// condition.
std::optional<Clause> take_clause(std::string_view& text);

/// The parsed condition of a clause. It consists of terms that `AND` joins.
struct Condition {
    /// The limits from terms such as `weight > 7.5`. The condition does not apply to a vehicle within them.
    Labels limits;
    /// Whether a term names months, dates, seasons or snow.
    bool on_dates = false;
    /// Whether a term names times of day or days of the week.
    bool on_hours = false;
    /// Whether a term names the purpose of the trip: destination, delivery or customers.
    bool on_purpose = false;
    /// Whether a term names anything else, such as weather, permits or trailers, or could not be read.
    bool on_other = false;
    /// Whether every term was recognised.
    bool is_understood = true;
    /// `terms` counts all terms, and `scheduled_terms` those that `Schedule` can parse.
    unsigned terms = 0;
    unsigned scheduled_terms = 0;
    /// The time terms, as a text for `Schedule`. Empty if there are none, or if any term is not understood.
    std::string schedule;
    /// A day after which `schedule` never holds, if there is one.
    std::optional<std::chrono::local_days> last_day;

    bool on_size() const { return limits != Labels{}; }
    bool on_time() const { return on_dates || on_hours; }
    bool on_size_alone() const { return on_size() && !on_time() && !on_other; }
    bool on_purpose_alone() const { return on_purpose && terms == 1 && !on_time(); }
    /// Whether no term is left, so that the clause counts as a plain tag.
    bool is_met() const { return terms == 0; }
    /// Drops the time terms, for a time at which they hold.
    void meet_schedule() {
        on_dates = on_hours = false;
        terms -= scheduled_terms;
    }
};

Condition parse_condition(std::string_view text);

}  // namespace sidestep
