#include "router/live/speed_text.hpp"

#include <algorithm>

#include "base/util/error.hpp"

namespace sidestep {
namespace {

bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }

/// A last line with no line break is ordinary. It is suspect only in a file that had one, and has since lost
/// rows or a part of a row.
bool seems_cut_short(const SpeedText& next, const SpeedText& earlier) {
    if (is_line_end(next.text.back()) || !is_line_end(earlier.text.back())) return false;
    if (earlier.text.starts_with(next.text)) return !is_line_end(earlier.text[next.text.size()]);
    return next.file.rows.size() < earlier.file.rows.size();
}

/// Adds the parts of a closure that no later speed of its file replaces. `later` begins after it.
void add_closure(const RoadSpeed& closure, std::span<const RoadSpeed> later, std::vector<RoadSpeed>& works) {
    later = later.first(std::ranges::upper_bound(later, closure.node, {}, &RoadSpeed::node) - later.begin());
    for (std::uint32_t step = closure.first_step, open_end = step; step <= closure.end_step; ++step) {
        const auto reopens = [&](const RoadSpeed& row) {
            return !row.is_dated() && !row.is_closure() && row.first_step <= step && step < row.end_step;
        };
        if (step < closure.end_step && std::ranges::none_of(later, reopens)) continue;
        if (step > open_end) {
            works.emplace_back(closure).first_step = open_end;
            works.back().end_step = step;
        }
        open_end = step + 1;
    }
}

}  // namespace

SpeedText SpeedText::parse(std::string text, const std::string& name, const SpeedText* earlier) {
    SpeedText next{std::move(text)};
    next.file = SpeedFile::parse(next.text, name);
    if (earlier != nullptr && seems_cut_short(next, *earlier))
        throw Error{
            "{} has become shorter and ends in the middle of a line, as if half written. If it is whole, end "
            "it "
            "with a line break",
            name};
    return next;
}

SortedRows sort_rows(std::span<const RoadSpeed> matched, UtcTime now) {
    // Some feeds give each row the time at which it goes stale. So many dated rows would slow every search.
    constexpr std::ptrdiff_t max_current_dated_speeds = 5'000;
    const auto is_current_speed = [&](const RoadSpeed& row) {
        return row.is_dated() && !row.is_closure() && row.holds_during(now, now);
    };
    const bool is_feed = std::ranges::count_if(matched, is_current_speed) > max_current_dated_speeds;

    SortedRows sorted;
    for (std::size_t at = 0; at < matched.size(); ++at) {
        const RoadSpeed& row = matched[at];
        if (row.is_dated() && !(is_feed && is_current_speed(row))) {
            sorted.rows.works.push_back(row);
        } else if (row.is_closure()) {
            add_closure(row, matched.subspan(at + 1), sorted.rows.works);
        } else {
            // With no line, the speeds stay equal when a closure is added above them.
            sorted.rows.live_speeds.push_back(
                {row.node, row.first_step, row.end_step, row.kmh_bits, row.source});
            sorted.expiry = std::min(sorted.expiry, row.until);
        }
    }
    return sorted;
}

}  // namespace sidestep
