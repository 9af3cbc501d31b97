#pragma once

#include <vector>

#include "base/time/schedule.hpp"

// Decides how the rules of a schedule combine, where mappers and the specification of `opening_hours` differ.

namespace sidestep {

/// Appends a rule whose `replaces` is what the specification says, and lowers that to what its mapper can
/// have meant.
void add_rule(ScheduleRule rule, std::vector<ScheduleRule>& rules);

/// Whether two lists of rules can hold at once. If not, an `AND` between them can only mean that each counts.
bool can_coincide(const std::vector<ScheduleRule>& one, const std::vector<ScheduleRule>& other);

/// Moves the exceptions that come before all other rules to the end, as uncertain ones. In `PH off; Mo-Fr`,
/// the specification lets the later rule win, and the mapper means the holiday to.
void settle_leading_exceptions(std::vector<ScheduleRule>& rules);

}  // namespace sidestep
