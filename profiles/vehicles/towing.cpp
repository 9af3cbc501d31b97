#include "profiles/vehicles/towing.hpp"

#include "profiles/tags/size.hpp"

namespace sidestep {

void join_towing_limits(const EdgeAttributes& towing, EdgeAttributes& attributes) {
    const ScopedBans alone = attributes.bans;
    for (ScopedBan& ban : attributes.bans)
        if (std::ranges::count(towing.bans, ban) == 0) ban.towing = Towing::without_trailer;
    for (const ScopedBan& ban : towing.bans)
        if (std::ranges::count(alone, ban) == 0)
            attributes.bans.emplace_back(ban).towing = Towing::with_trailer;

    Labels common{attributes.labels.flags()};
    for (const Dimension dimension : dimensions) {
        const double without = attributes.labels.limit(dimension).value_or(no_size_limit);
        const double with = towing.labels.limit(dimension).value_or(no_size_limit);
        if (const double higher = std::max(with, without); higher != no_size_limit)
            common = join(common, Labels::limit(dimension, higher));
        if (with != without)
            attributes.bans.push_back(
                {.trait = Trait::oversize,
                 .vehicles = ~std::uint64_t{0},
                 .dimension = dimension,
                 .max = std::min(with, without),
                 .towing = with < without ? Towing::with_trailer : Towing::without_trailer});
    }
    attributes.labels = common;
}

}  // namespace sidestep
