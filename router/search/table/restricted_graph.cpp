#include "router/search/table/restricted_graph.hpp"

namespace sidestep {

RestrictedGraph::Place RestrictedGraph::insert(Rank height) {
    const std::size_t first = stack_.size();
    if (const CustomisedCore* core = hierarchy_.core()) {
        const Rank first_core = hierarchy_.base().first_core_rank();
        const auto arcs = core->graph().arcs_at(height - first_core, direction_);
        const SecondaryWeights* secondary =
            core->secondary_weights().data() + (arcs.data() - core->graph().arcs.data());
        stack_.resize(first + arcs.size());
        for (std::size_t at = 0; at < arcs.size(); ++at)
            stack_[first + at] = {first_core + arcs[at].other,
                                  {arcs[at].weight, secondary[at].duration, secondary[at].length}};
    }
    for (std::size_t arc = first, end = stack_.size(); arc < end; ++arc) {
        const Place above = add(stack_[arc].other);
        stack_[arc].other = above;
    }
    arcs_.insert(arcs_.end(), stack_.begin() + static_cast<std::ptrdiff_t>(first), stack_.end());
    stack_.resize(first);
    first_arc_.push_back(arcs_.size());
    heights_.push_back(height);
    return places_[height].place = size() - 1;
}

SIDESTEP_VECTORISED void RestrictedGraph::sweep_up(std::span<CostBatch> batch,
                                                   std::span<std::uint8_t> is_reached) const {
    const SweepArc* const arcs = arcs_.data();
    for (Place place = size(); place-- > 0;) {
        if (is_reached[place] == 0) continue;
        const CostBatch here = batch[place];
        for (std::size_t arc = first_arc_[place], end = first_arc_[place + 1]; arc < end; ++arc) {
            batch[arcs[arc].other].improve(here, arcs[arc].cost);
            is_reached[arcs[arc].other] = 1;
        }
    }
}

SIDESTEP_VECTORISED void RestrictedGraph::sweep_down(std::span<CostBatch> batch,
                                                     std::span<const Place> sources,
                                                     const CostBatch* given) const {
    const SweepArc* const arcs = arcs_.data();
    for (Place place = 0; place < size(); ++place) {
        CostBatch here = sources[place] == nowhere ? CostBatch{} : given[sources[place]];
        for (std::size_t arc = first_arc_[place], end = first_arc_[place + 1]; arc < end; ++arc)
            here.improve(batch[arcs[arc].other], arcs[arc].cost);
        batch[place] = here;
    }
}

}  // namespace sidestep
