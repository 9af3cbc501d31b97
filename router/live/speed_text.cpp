#include "router/live/speed_text.hpp"

#include <algorithm>

namespace sidestep {
namespace {

bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }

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

bool SpeedText::seems_cut_short_of(const SpeedText& earlier) const {
    if (is_line_end(text.back()) || !is_line_end(earlier.text.back())) return false;
    if (earlier.text.starts_with(text)) return !is_line_end(earlier.text[text.size()]);
    return file.rows.size() < earlier.file.rows.size();
}

SpeedFile with_closures_of(SpeedFile file, const SpeedFile& more) {
    const std::uint32_t lines = file.rows.empty() ? 0 : file.rows.back().line;
    const auto validities = static_cast<std::uint32_t>(file.validities.size());
    file.validities.insert(file.validities.end(), more.validities.begin(), more.validities.end());
    for (const SpeedRow& row : more.rows)
        if (row.speed == 0)
            file.rows.push_back({row.from, row.to, 0, lines + row.line, validities + row.validity});
    return file;
}

SortedRows sort_rows(std::span<const RoadSpeed> matched, UtcTime now) {
    // Some feeds give each row the time at which it goes stale. So many dated rows would slow every search.
    constexpr std::ptrdiff_t max_passing_speeds = 5'000;
    const auto is_passing = [&](const RoadSpeed& row) {
        return !row.is_closure() && row.from <= now && row.until < now + live_speeds_end;
    };
    const bool is_feed = std::ranges::count_if(matched, is_passing) > max_passing_speeds;

    SortedRows sorted;
    for (std::size_t at = 0; at < matched.size(); ++at) {
        const RoadSpeed& row = matched[at];
        if (is_feed && is_passing(row) && row.until <= now) continue;
        if (row.is_dated() && !(is_feed && is_passing(row))) {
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
