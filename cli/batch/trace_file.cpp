#include "cli/batch/trace_file.hpp"

#include <cmath>

#include "cli/batch/stated_fixes.hpp"
#include "cli/batch/timestamp.hpp"
#include "core/time/time_zone.hpp"
#include "core/util/error.hpp"
#include "core/util/strings.hpp"

namespace sidestep {
namespace {

/// The order that reads more of the dates. If both read all, AM and PM speak for the month first.
DateOrder date_order_of(std::span<const StatedFix> fixes, RowReport& report) {
    std::ptrdiff_t lead_of_days = 0;
    const StatedFix* doubtful = nullptr;
    for (const StatedFix& fix : fixes) {
        const auto by_day = parse_timestamp(fix.time, DateOrder::day_first);
        const auto by_month = parse_timestamp(fix.time, DateOrder::month_first);
        lead_of_days += (by_day ? 1 : 0) - (by_month ? 1 : 0);
        if (by_day && by_month && by_day->local != by_month->local && doubtful == nullptr) doubtful = &fix;
    }
    if (lead_of_days != 0 || doubtful == nullptr)
        return lead_of_days < 0 ? DateOrder::month_first : DateOrder::day_first;
    const bool has_half_days = text::to_lower(doubtful->time.back()) == 'm';
    report.add(
        doubtful->line,
        fmt::format("dates such as \"{}\" are read with the {} first; to be sure, write them as 2027-03-01",
                    text::printable(doubtful->time), has_half_days ? "month" : "day"));
    return has_half_days ? DateOrder::month_first : DateOrder::day_first;
}

}  // namespace

std::vector<Trace> parse_traces(std::string text, const std::string& name, Progress& progress) {
    RowReport report{name, progress};
    const bool is_gpx = text::trimmed(text).starts_with('<');
    const std::vector<StatedFix> fixes =
        is_gpx ? fixes_in_gpx(text, name, report) : fixes_in_csv(std::move(text), name, report);
    const DateOrder order = date_order_of(fixes, report);

    std::vector<Trace> traces;
    for (const StatedFix& fix : fixes) {
        const auto time = parse_timestamp(text::trimmed(fix.time), order);
        if (!is_on_earth(fix.place)) {
            report.add(fix.line,
                       "left out: it has no longitude from -180 to 180 and latitude from -90 to 90");
        } else if (!time) {
            report.add(fix.line,
                       fmt::format("left out: \"{}\" is not a date and time, such as 2027-03-01T08:30:00Z",
                                   text::printable(fix.time)));
        } else {
            const Coordinate place = Coordinate::from_degrees(fix.place.lon, fix.place.lat);
            traces.resize(std::max(traces.size(), fix.trace + 1));
            traces[fix.trace].push_back({TimeZone::at(place).to_utc(*time), place});
        }
    }
    report.finish();
    std::erase_if(traces, [](const Trace& trace) { return trace.empty(); });
    if (traces.empty())
        throw Error{"{} has no {} with a place and a time", name, is_gpx ? "track point" : "row"};
    return traces;
}

}  // namespace sidestep
