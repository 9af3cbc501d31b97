#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

/// A road that deviates by more than this many degrees no longer looks like the way ahead.
constexpr int wide_angle = 60;

/// Two roads that part by no more than this many degrees both look like the way on.
constexpr int split_angle = 35;

/// Chooses the turn instruction for one intersection.
class TurnClassifier {
public:
    TurnClassifier(const Graph& graph, const IntersectionView& view)
        : graph_{graph}, view_{view}, taken_{*view.out}, from_{*view.in->way}, to_{*taken_.way} {}

    std::optional<TurnInstruction> instruction() const {
        if (view_.in == view_.out) return TurnInstruction{ManeuverType::stay, Modifier::uturn};
        if (is_ferry_or_train(view_.mode_before) || is_ferry_or_train(view_.mode_after))
            return on_obvious_turn();
        if (is_ramp(to_) && !is_ramp(from_)) return onto_ramp();
        if (is_main_carriageway(to_))
            if (const auto side = merging_side()) return TurnInstruction{ManeuverType::merge, *side};
        if (is_obvious()) return on_obvious_turn();
        if (const auto side = fork_side()) return TurnInstruction{ManeuverType::fork, *side};
        if (is_end_of_road()) return by_angle(ManeuverType::end_of_road);
        return by_angle(keeps_street(taken_) ? ManeuverType::stay : ManeuverType::turn);
    }

private:
    static bool is_ferry_or_train(TravelMode mode) {
        return mode == TravelMode::ferry || mode == TravelMode::train;
    }

    /// An instruction whose modifier follows the turn angle. Where another street also leads straight on,
    /// "straight" would mislead, so the modifier gives the side instead.
    TurnInstruction by_angle(ManeuverType type) const {
        if (taken_.deviation() <= straight_angle)
            for (const ConnectedRoad& other : view_.roads)
                if (&other != &taken_ && other.is_choice && other.deviation() <= straight_angle &&
                    !is_low_priority(*other.way))
                    return {type, side_of(other)};
        return {type, modifier_for(taken_.angle)};
    }
    Modifier side_of(const ConnectedRoad& other) const {
        return is_left_of(other) ? Modifier::slight_left : Modifier::slight_right;
    }
    bool keeps_street(const ConnectedRoad& road) const { return is_same_street(graph_, from_, *road.way); }

    /// The instruction for an obvious turn, which is announced only if the travel mode or the street changes.
    std::optional<TurnInstruction> on_obvious_turn() const {
        const Modifier bend = modifier_for(taken_.angle);
        if (view_.changes_mode()) {
            const bool is_corner = taken_.deviation() > slight_angle && view_.has_side_roads() &&
                                   !is_ferry_or_train(view_.mode_before);
            return TurnInstruction{is_corner ? ManeuverType::turn : ManeuverType::notification, bend};
        }
        if (!is_new_street(graph_, from_, to_)) return std::nullopt;
        if (taken_.deviation() > wide_angle && view_.has_side_roads())
            return TurnInstruction{ManeuverType::turn, bend};
        if ((is_motorway_or_trunk(from_) && is_motorway_or_trunk(to_)) || !joins_through_street())
            return TurnInstruction{ManeuverType::new_name, bend};
        return TurnInstruction{ManeuverType::turn,
                               taken_.deviation() <= slight_angle ? Modifier::straight : bend};
    }

    bool joins_through_street() const {
        return view_.any_other([&](const ConnectedRoad& other) {
            return std::abs(angle_between(other.bearing, taken_.bearing)) > 180 - slight_angle &&
                   other.way->road_class == to_.road_class && is_same_street(graph_, *other.way, to_);
        });
    }

    TurnInstruction onto_ramp() const {
        if (!is_main_carriageway(from_)) return by_angle(ManeuverType::on_ramp);
        for (const ConnectedRoad& other : view_.roads) {
            if (!other.is_choice || !is_main_carriageway(*other.way) || other.deviation() > wide_angle)
                continue;
            if (taken_.deviation() > wide_angle) break;
            return {ManeuverType::off_ramp, side_of(other)};
        }
        if (const auto side = fork_side()) return {ManeuverType::fork, *side};
        return by_angle(ManeuverType::off_ramp);
    }

    /// The side to merge towards, if the path joins the traffic of a motorway or trunk road.
    std::optional<Modifier> merging_side() const {
        const auto is_other_way_on = [&](const ConnectedRoad& other) {
            return other.is_choice && !(other.way->is_link && from_.is_link);
        };
        if (view_.any_other(is_other_way_on) || taken_.deviation() > wide_angle) return std::nullopt;
        if (is_main_carriageway(from_) && !is_new_street(graph_, from_, to_)) return std::nullopt;
        for (const ConnectedRoad& other : view_.roads)
            if (&other != view_.in && other.has_traffic_in && !other.has_traffic_out &&
                is_main_carriageway(*other.way) && other.deviation() > 90)
                return angle_between(view_.in->bearing, other.bearing) > 0 ? Modifier::slight_left
                                                                           : Modifier::slight_right;
        return std::nullopt;
    }

    /// Whether the turn is obvious: a driver would take it without being told.
    bool is_obvious() const {
        return !view_.any_other(
            [&](const ConnectedRoad& other) { return !is_duplicate(other) && is_competitor(other); });
    }

    /// Whether the turn onto `other` would be obvious.
    bool is_obvious(const ConnectedRoad& other) const {
        IntersectionView instead = view_;
        instead.out = &other;
        return TurnClassifier{graph_, instead}.is_obvious();
    }

    /// Whether `other` lies on top of the road taken, which is a common mapping error.
    bool is_duplicate(const ConnectedRoad& other) const {
        return other.bearing == taken_.bearing && graph_.end_of(other.node) == graph_.end_of(taken_.node) &&
               graph_[other.node].cost.length == graph_[taken_.node].cost.length;
    }

    /// Whether a driver who was told nothing might take `other`, or stop to wonder.
    bool is_competitor(const ConnectedRoad& other) const {
        const int deviation = taken_.deviation();
        const bool lies_aside = other.deviation() > 2 * deviation && other.deviation() > deviation + 12;
        // At a real corner even a road that cannot be entered shows that there is a turn to make.
        if (deviation > slight_angle)
            return !lies_aside && !(is_minor(other) && (is_low_priority(*other.way) ||
                                                        other.deviation() > deviation + slight_angle));
        if (!other.is_choice) return false;
        if (is_minor(other)) return leads_straight_on(other);
        // On motorways and trunk roads a wrong branch costs too much to rely on angles.
        if (is_motorway_or_trunk(to_) && is_motorway_or_trunk(*other.way) && other.deviation() < wide_angle)
            return true;
        if (keeps_street(other) && !keeps_street(taken_) && !other.way->is_link)
            return other.deviation() < wide_angle || !lies_aside;
        if (keeps_street(taken_) && !keeps_street(other) && to_.road_class <= other.way->road_class)
            return other.deviation() < deviation * 7 / 5;
        return !lies_aside || is_split_with(other);
    }

    /// Whether the street `other` lies straight ahead where the road taken bends away.
    bool leads_straight_on(const ConnectedRoad& other) const {
        constexpr int ahead = 10;
        constexpr int visible_bend = 15;
        return !is_low_priority(*other.way) && other.deviation() <= ahead &&
               taken_.deviation() >= other.deviation() + visible_bend;
    }

    /// Whether `other` runs on beside the road taken and looks like it. A short loop that soon bends away
    /// does not.
    bool is_split_with(const ConnectedRoad& other) const {
        constexpr Length max_loop_length = 80'00;
        if (std::abs(other.angle - taken_.angle) > split_angle || other.way->road_class > to_.road_class ||
            !looks_alike(*other.way, to_))
            return false;
        const auto line = directed_line(graph_, other.node);
        return graph_[other.node].cost.length > max_loop_length ||
               std::abs(turn_angle(taken_.bearing, bearing(line[0], line[line.size() - 1]))) <= split_angle;
    }

    /// Whether `other` is plainly a smaller road than the one that the path follows.
    bool is_minor(const ConnectedRoad& other) const {
        const Way& side = *other.way;
        if (is_low_priority(side)) return !is_low_priority(from_) && !is_low_priority(to_);
        if (to_.is_link) return false;
        if (side.is_link) return !from_.is_link && to_.road_class <= from_.road_class;
        return to_.road_class <= from_.road_class && from_.road_class <= RoadClass::tertiary &&
               side.road_class > from_.road_class && !keeps_street(other);
    }

    bool is_left_of(const ConnectedRoad& other) const {
        return angle_between(other.bearing, taken_.bearing) < 0;
    }

    /// The side to keep to, if the road splits into branches that all lead ahead and look alike.
    std::optional<Modifier> fork_side() const {
        if (taken_.deviation() > wide_angle) return std::nullopt;
        const auto is_fork_branch = [&](const ConnectedRoad& other) {
            const bool is_ahead =
                std::max(other.deviation(), taken_.deviation()) <= slight_angle ||
                (other.deviation() < wide_angle && std::abs(other.angle - taken_.angle) <= slight_angle);
            return other.is_choice && is_ahead && looks_alike(*other.way, to_) && !is_obvious(other);
        };
        const bool on_right = view_.any_other(
            [&](const ConnectedRoad& other) { return is_fork_branch(other) && is_left_of(other); });
        const bool on_left = view_.any_other(
            [&](const ConnectedRoad& other) { return is_fork_branch(other) && !is_left_of(other); });
        if (!on_left && !on_right) return std::nullopt;
        // "Keep left" would send the driver onto any street that lies still further left.
        const auto lies_beyond = [&](const ConnectedRoad& other) {
            return other.is_choice && other.deviation() < wide_angle && !is_low_priority(*other.way) &&
                   is_left_of(other) == on_left;
        };
        if (on_left != on_right && view_.any_other(lies_beyond)) return std::nullopt;
        return on_left && on_right ? Modifier::straight
               : on_left           ? Modifier::slight_right
                                   : Modifier::slight_left;
    }

    static bool looks_alike(const Way& a, const Way& b) {
        return is_low_priority(a) == is_low_priority(b) && a.is_link == b.is_link;
    }

    bool is_end_of_road() const {
        const auto is_right_angle = [](const ConnectedRoad& road) {
            return std::abs(road.deviation() - 90) < slight_angle;
        };
        const auto is_opposite = [&](const ConnectedRoad& other) {
            return is_right_angle(other) && (other.angle < 0) != (taken_.angle < 0);
        };
        return is_right_angle(taken_) && view_.any_other(is_opposite) &&
               !view_.any_other([&](const ConnectedRoad& other) { return !is_right_angle(other); });
    }

    const Graph& graph_;
    const IntersectionView& view_;
    const ConnectedRoad& taken_;
    const Way& from_;
    const Way& to_;
};

}  // namespace

std::optional<TurnInstruction> classify_turn(const Graph& graph, const IntersectionView& view) {
    return TurnClassifier{graph, view}.instruction();
}

}  // namespace sidestep
