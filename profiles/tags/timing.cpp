#include "profiles/tags/timing.hpp"

#include <algorithm>
#include <utility>

#include "profiles/tags/size.hpp"

namespace sidestep {
namespace {

/// The labels of `untimed`, with each size limit at its loosest over all times. Where that loosens a limit,
/// the old one is added to `untimed.bans`.
Labels loosen_limits(EdgeAttributes& untimed, const std::vector<EdgeAttributes>& open_cases) {
    Labels labels{untimed.labels.flags()};
    for (const Dimension dimension : dimensions) {
        const auto usual = untimed.labels.limit(dimension);
        if (!usual) continue;
        double loosest = *usual;
        for (const EdgeAttributes& timed : open_cases)
            loosest = std::max(loosest, timed.labels.limit(dimension).value_or(no_size_limit));
        if (loosest != no_size_limit) labels = join(labels, Labels::limit(dimension, loosest));
        if (*usual < loosest)
            untimed.bans.push_back({Trait::oversize, ~std::uint64_t{0}, false, dimension, *usual});
    }
    return labels;
}

}  // namespace

TimedEdgeAttributes separate_by_time(EdgeAttributes untimed, std::vector<std::string> schedules,
                                     std::vector<EdgeAttributes> cases, bool has_dormant_ban) {
    std::vector<EdgeAttributes> open_cases;
    std::ranges::copy_if(cases, std::back_inserter(open_cases), &EdgeAttributes::is_open);
    if (open_cases.empty() || std::ranges::count(cases, untimed) == std::ssize(cases))
        return {std::move(untimed)};

    Timing timing{.schedules = std::move(schedules), .has_dormant_ban = has_dormant_ban};
    if (!std::exchange(untimed.is_open, true)) untimed.speeds = open_cases.front().speeds;
    untimed.labels = loosen_limits(untimed, open_cases);
    for (const EdgeAttributes& timed : open_cases) {
        timing.part_time_flags |= untimed.labels.flags().without(timed.labels.flags());
        timing.changes_speed = timing.changes_speed || timed.speeds != untimed.speeds;
    }
    const auto holds_always = [&](const ScopedBan& ban) {
        return std::ranges::all_of(
            open_cases, [&](const EdgeAttributes& timed) { return std::ranges::count(timed.bans, ban) > 0; });
    };
    for (ScopedBan& ban : untimed.bans) ban.is_timed = !holds_always(ban);

    const Labels always = untimed.labels.without(timing.part_time_flags);
    for (EdgeAttributes& timed : cases) {
        timed.labels = always.covers(timed.labels) ? Labels{} : timed.labels.without(always.flags());
        std::erase_if(timed.bans, holds_always);
        for (ScopedBan& ban : timed.bans) ban.is_timed = true;
    }
    timing.cases = std::move(cases);
    return {std::move(untimed), std::make_shared<const Timing>(std::move(timing))};
}

}  // namespace sidestep
