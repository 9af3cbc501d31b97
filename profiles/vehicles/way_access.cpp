#include "profiles/vehicles/way_access.hpp"

namespace sidestep {
namespace {

/// How much the worst of a result's levels hinders: 0 for an open road.
std::size_t hindrance_of(const AccessResult& result) {
    using enum AccessLevel;
    constexpr std::array rising{pushing,  no_through,       part_time_ban, private_only,
                                seasonal, part_time_access, closed,        barred};
    std::size_t hindrance = rising.size();
    while (hindrance > 0 && !result.has(rising[hindrance - 1])) --hindrance;
    return hindrance;
}

bool is_shut(const AccessResult& result) {
    return result.has(AccessLevel::closed) || result.has(AccessLevel::barred);
}

bool is_more_open(const AccessResult& one, const AccessResult& other) {
    if (hindrance_of(one) != hindrance_of(other)) return hindrance_of(one) < hindrance_of(other);
    return one.limits() != other.limits() && other.limits().covers(one.limits());
}

}  // namespace

void add_conditional_results(const AccessClasses::Results& then, const Condition& condition,
                             AccessClasses::Results& results) {
    for (std::size_t number = 0; number < results.size(); ++number)
        if (condition.is_met())
            results[number] = then[number];
        else if (is_shut(then[number]) && !is_shut(results[number]))
            results[number] |= AccessResult::of_ban(condition, false);
}

WayAccess most_open_of(std::span<const WayAccess> lines, std::size_t class_count) {
    WayAccess best{lines.front().results};
    for (const WayAccess& line : lines)
        for (std::size_t number = 0; number < best.results.size(); ++number)
            if (is_more_open(line.results[number], best.results[number]))
                best.results[number] = line.results[number];

    // Labels and bans on loads are for all classes, so only a line that serves them all can lift another's.
    const auto burden_of = [](const WayAccess& line) {
        return line.load_bans.size() + line.labels.flags().members().size();
    };
    const WayAccess* serving_all = nullptr;
    for (const WayAccess& line : lines) {
        best.labels = join(best.labels, line.labels);
        for (const ScopedBan& ban : line.load_bans)
            if (std::ranges::count(best.load_bans, ban) == 0) best.load_bans.push_back(ban);
        const bool serves_all =
            std::equal(line.results.begin(), line.results.begin() + class_count, best.results.begin());
        if (serves_all && (serving_all == nullptr || burden_of(line) < burden_of(*serving_all)))
            serving_all = &line;
    }
    return serving_all != nullptr ? WayAccess{best.results, serving_all->labels, serving_all->load_bans}
                                  : best;
}

}  // namespace sidestep
