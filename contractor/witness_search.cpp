#include "contractor/witness_search.hpp"

#include <algorithm>

#include "core/util/error.hpp"

namespace sidestep {

WitnessSearch::WitnessSearch(const RemainingGraph& graph, const LabelTable& labels,
                             const std::vector<std::uint8_t>& in_round)
    : graph_{graph}, labels_{labels}, in_round_{in_round} {}

std::span<const Unwitnessed> WitnessSearch::around(Vertex vertex, unsigned limit) {
    unwitnessed_.clear();
    settled_ = 0;
    const auto leaving = graph_.leaving(vertex);
    const auto arcs = graph_.arcs(vertex);

    lightest_other_entry_.clear();
    for (const Arc& second : leaving) {
        Weight lightest = unreachable;
        for (const Arc& last : graph_.entering(second.other))
            lightest = std::min(lightest, last.other == vertex ? unreachable : last.weight);
        lightest_other_entry_.push_back(lightest);
    }

    const auto leaving_count = static_cast<std::uint16_t>(leaving.size());
    const auto arc_count = static_cast<std::uint16_t>(arcs.size());
    if (arc_count != arcs.size()) throw Error{"a node has {} arcs; set a lower --degree-limit", arcs.size()};
    for (std::uint16_t position = leaving_count; position < arc_count; ++position) {
        const Arc& first = arcs[position];
        targets_.clear();
        for (std::uint16_t second = 0; second < leaving_count; ++second) {
            const Weight weight = add_weights(first.weight, leaving[second].weight);
            if (leaving[second].other == first.other || weight == unreachable) continue;
            if (weight < lightest_other_entry_[second])
                unwitnessed_.push_back({position, second});
            else
                targets_.push_back({second, leaving[second].other, 2 * weight,
                                    2 * (weight - lightest_other_entry_[second])});
        }
        if (targets_.empty()) continue;
        search_from(vertex, first, limit);
        for (const Target& target : targets_) unwitnessed_.push_back({position, target.position});
    }
    return unwitnessed_;
}

/// Leaves in `targets_` those that have no witness.
void WitnessSearch::search_from(Vertex middle, const Arc& first, unsigned limit) {
    const Labels& allowed = labels_[first.labels];
    const auto drop_witnessed = [&] {
        std::erase_if(targets_, [&](const Target& target) { return is_witnessed(target, first, middle); });
    };
    const auto farthest_reach = [&] {
        Distance reach = 0;
        for (const Target& target : targets_) reach = std::max(reach, target.reach);
        return reach;
    };

    slots_[first.other % slot_count] = {first.other, 0};
    seen_.push_back(first.other);
    expand(first.other, 0, farthest_reach(), allowed);
    drop_witnessed();

    unsigned settled = 0;
    // Looking back costs as much as settling a vertex for each target, so it is done ever more seldom.
    for (unsigned stride = 8; !targets_.empty() && settled < limit; stride *= 2) {
        const Distance bound = farthest_reach();
        const unsigned start = settled;
        for (const unsigned pause = std::min(limit, settled + stride);
             settled < pause && queue_.min_key() <= bound;) {
            const auto [distance, vertex] = queue_.pop();
            if (distance != slots_[vertex % slot_count].distance || vertex == middle) continue;
            expand(vertex, distance | in_round_[vertex], bound, allowed);
            ++settled;
        }
        if (settled == start) break;
        drop_witnessed();
    }
    settled_ += settled + 1;
    forget();
}

void WitnessSearch::expand(Vertex vertex, Distance distance, Distance bound, const Labels& allowed) {
    const Labels* const label_sets = labels_.values().data();
    Slot* const slots = slots_.data();
    for (const Arc& arc : graph_.leaving(vertex)) {
        const std::uint64_t next = std::uint64_t{distance} + 2 * arc.weight;
        Slot& slot = slots[arc.other % slot_count];
        if (next >= std::min(slot.distance, bound + 1) || !allowed.covers(label_sets[index(arc.labels)]))
            continue;
        if (slot.distance == unseen)
            seen_.push_back(arc.other);
        else if (slot.vertex != arc.other)
            continue;
        slot = {arc.other, static_cast<Distance>(next)};
        queue_.push(slot.distance, arc.other);
    }
}

bool WitnessSearch::is_witnessed(const Target& target, const Arc& first, Vertex middle) const {
    for (const Arc& last : graph_.entering(target.vertex)) {
        const std::uint64_t distance = std::uint64_t{distance_to(last.other)} + 2 * last.weight;
        if (distance > target.budget || (distance | in_round_[last.other]) > target.budget) continue;
        if (last.other == middle && distance == target.budget) continue;
        const Labels& second_labels = labels_[graph_.leaving(middle)[target.position].labels];
        if (join(labels_[first.labels], second_labels).covers(labels_[last.labels])) return true;
    }
    return false;
}

void WitnessSearch::forget() {
    for (const Vertex vertex : seen_) slots_[vertex % slot_count].distance = unseen;
    seen_.clear();
    queue_.clear();
}

}  // namespace sidestep
