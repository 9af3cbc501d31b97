#include "profiles/vehicles/scoped_limits.hpp"

#include "profiles/tags/size.hpp"

namespace sidestep {
namespace {

double max_of(const Labels& limits, Dimension dimension) {
    return limits.limit(dimension).value_or(no_size_limit);
}

/// The ban for one limit, on every class that has just that limit. Classes that may not use the road at all
/// are included, so that fewer distinct bans arise.
ScopedBan ban_at(std::span<const AccessClass> classes, const AccessClasses::Results& results,
                 Dimension dimension, double max, bool spares_destination) {
    ScopedBan ban{Trait::oversize, 0, spares_destination, dimension, max};
    for (std::size_t number = 0; number < classes.size(); ++number)
        if (max_of(spares_destination ? results[number].through_limits() : results[number].limits(),
                   dimension) == max)
            ban.vehicles |= classes[number].vehicles;
    return ban;
}

}  // namespace

Labels split_limits(std::span<const AccessClass> classes, const AccessClasses::Results& results,
                    std::uint32_t users, ScopedBans& bans) {
    const auto is_plain = [&](const AccessResult& result) {
        return result.limits() == results[0].limits() && result.through_limits() == Labels{};
    };
    if (std::all_of(results.begin(), results.begin() + classes.size(), is_plain)) return results[0].limits();

    const auto for_users = [&](auto&& visit) {
        for (std::size_t number = 0; number < classes.size(); ++number)
            if ((users >> number & 1U) != 0) visit(results[number]);
    };
    Labels common;
    for (const Dimension dimension : dimensions) {
        double loosest = 0;
        for_users([&](const AccessResult& result) {
            loosest = std::max(loosest, max_of(result.limits(), dimension));
        });
        if (loosest != no_size_limit) common = join(common, Labels::limit(dimension, loosest));
        const auto add = [&](double max, bool spares_destination) {
            const ScopedBan ban = ban_at(classes, results, dimension, max, spares_destination);
            if (std::ranges::count(bans, ban) == 0) bans.push_back(ban);
        };
        for_users([&](const AccessResult& result) {
            const double max = max_of(result.limits(), dimension);
            if (max < loosest) add(max, false);
            if (const double through = max_of(result.through_limits(), dimension); through < max)
                add(through, true);
        });
    }
    return common;
}

}  // namespace sidestep
