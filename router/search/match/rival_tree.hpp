#pragma once

#include "router/search/graph/turn_search.hpp"

namespace sidestep {

/// A store for `TurnSearch` that also keeps, for each node, the second best way onto it from another road.
class RivalTree : public VisitTree<SparseMap> {
public:
    void reset(std::size_t node_count) {
        VisitTree::reset(node_count);
        runners_up_.clear();
    }

    void offer(const Visit& visit, auto&& priority_of) {
        if (const std::uint32_t number = number_of(visit);
            number != Visit::none && differ(visits()[number].parent, visit.parent)) {
            const Visit& worse = visits()[number].key <= visit.key ? visit : visits()[number];
            if (number >= runners_up_.size()) runners_up_.resize(2 * visits().size());
            if (RunnerUp& known = runners_up_[number]; worse.key < known.key)
                known = {worse.key, worse.parent};
        }
        VisitTree::offer(visit, priority_of);
    }

    /// Calls `visit(const Visit& before, const Visit& merge, std::uint32_t margin, std::size_t back)` for
    /// each worse path that joins the path to `last`. It comes from `before`, and `merge` lies `back` nodes
    /// before `last`.
    void for_rivals_of(const Visit& last, auto&& visit) const {
        std::size_t back = 0;
        for (const Visit* merge = &last; merge->parent != Visit::none;
             merge = &visits()[merge->parent], ++back) {
            const std::uint32_t number = number_of(*merge);
            const RunnerUp rival = number < runners_up_.size() ? runners_up_[number] : RunnerUp{};
            if (rival.parent != Visit::none && rival.key >= merge->key && differ(rival.parent, merge->parent))
                visit(visits()[rival.parent], *merge, rival.key - merge->key, back);
        }
    }

private:
    struct RunnerUp {
        std::uint32_t key = unreachable;
        std::uint32_t parent = Visit::none;
    };

    std::uint32_t number_of(const Visit& visit) const {
        return at(visit.entry.node).by_phase[index(visit.phase)];
    }
    bool differ(std::uint32_t one, std::uint32_t other) const {
        return visits()[one].entry.node != visits()[other].entry.node;
    }

    /// By the number of the visit.
    std::vector<RunnerUp> runners_up_;
};

}  // namespace sidestep
