#include "router/search/top/core_labels.hpp"

#include <algorithm>

namespace sidestep {

CoreLabels::CoreLabels(const Hierarchy& hierarchy) {
    std::vector<std::uint64_t> uses(hierarchy.label_sets.size());
    double arc_count = 0;
    for (Rank rank = hierarchy.first_core_rank(); rank < hierarchy.node_count(); ++rank)
        for (const Arc& arc : hierarchy.core_arcs_at(rank, Direction::forward)) {
            ++uses[index(arc.labels)];
            ++arc_count;
        }
    for (std::size_t set = 0; set < uses.size(); ++set) {
        if (uses[set] == 0) continue;
        const Labels& labels = hierarchy.label_sets[set];
        flags_ |= labels.flags();
        for (std::size_t bit = 0; bit < Flags::capacity; ++bit)
            if (labels.flags().has(bit)) shares_[bit] += static_cast<double>(uses[set]) / arc_count;
        for (const Dimension dimension : dimensions) {
            auto& limits = limits_[index(dimension)];
            const auto value = labels.limit(dimension);
            if (value && std::ranges::count(limits, Labels::limit(dimension, *value)) == 0)
                limits.push_back(Labels::limit(dimension, *value));
        }
    }
    for (auto& limits : limits_)
        std::ranges::sort(limits, [](const Labels& a, const Labels& b) { return !b.covers(a); });
}

Filter CoreLabels::canonical(const Filter& filter) const {
    Labels widest{filter.widest().flags() & flags_};
    for (const auto& limits : limits_) {
        const auto lowest =
            std::ranges::partition_point(limits, [&](const Labels& limit) { return !filter.permits(limit); });
        if (lowest != limits.end()) widest = join(widest, *lowest);
    }
    return Filter{widest};
}

double CoreLabels::share_of(Flags flags) const {
    double share = 0;
    for (std::size_t bit = 0; bit < Flags::capacity; ++bit)
        if (flags.has(bit)) share = std::max(share, shares_[bit]);
    return share;
}

Flags CoreLabels::commonest_of(Flags flags) const {
    double best_share = 0.02;
    Flags commonest;
    for (std::size_t bit = 0; flags.any() && bit < Flags::capacity; ++bit)
        if (flags.has(bit) && shares_[bit] > best_share) {
            best_share = shares_[bit];
            commonest = Flags::only(bit);
        }
    return commonest;
}

}  // namespace sidestep
