#include "router/search/cone.hpp"

namespace sidestep {

Cone::Place Cone::insert(Layers::Height height) {
    const std::size_t first = stack_.size();
    if (!layers_.is_flat(height))
        layers_.for_arcs(height, direction_,
                         [&](Layers::Height above, Weight weight, const Measure& measure) {
                             stack_.push_back({above, {weight, measure.duration, measure.length}});
                         });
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

SIDESTEP_VECTORISED void Cone::sweep_up(std::span<Lanes> lanes, std::span<std::uint8_t> is_reached) const {
    const SweepArc* const arcs = arcs_.data();
    for (Place place = size(); place-- > 0;) {
        if (is_reached[place] == 0) continue;
        const Lanes here = lanes[place];
        for (std::size_t arc = first_arc_[place], end = first_arc_[place + 1]; arc < end; ++arc) {
            lanes[arcs[arc].other].improve(here, arcs[arc].cost);
            is_reached[arcs[arc].other] = 1;
        }
    }
}

SIDESTEP_VECTORISED void Cone::sweep_down(std::span<Lanes> lanes, std::span<const Place> sources,
                                          const Lanes* given) const {
    const SweepArc* const arcs = arcs_.data();
    for (Place place = 0; place < size(); ++place) {
        Lanes here = sources[place] == nowhere ? Lanes{} : given[sources[place]];
        for (std::size_t arc = first_arc_[place], end = first_arc_[place + 1]; arc < end; ++arc)
            here.improve(lanes[arcs[arc].other], arcs[arc].cost);
        lanes[place] = here;
    }
}

}  // namespace sidestep
