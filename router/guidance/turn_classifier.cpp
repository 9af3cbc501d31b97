#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

/// Beyond this a road no longer looks like the way ahead.
constexpr int wide_angle = 60;

/// Decides on one crossing.
class Judge {
public:
    Judge(const Graph& graph, const Crossing& crossing)
        : graph_{graph},
          crossing_{crossing},
          taken_{*crossing.out},
          from_{*crossing.in->way},
          to_{*taken_.way} {}

    std::optional<Instruction> instruction() const {
        if (crossing_.in == crossing_.out) return Instruction{ManeuverType::stay, Modifier::uturn};
        if (is_afloat(crossing_.mode_before) || is_afloat(crossing_.mode_after)) return on_plain_road();
        if (is_ramp(to_) && !is_ramp(from_)) return onto_ramp();
        if (is_highway(to_))
            if (const auto side = merging_side()) return Instruction{ManeuverType::merge, *side};
        if (is_plain()) return on_plain_road();
        if (const auto side = fork_side()) return Instruction{ManeuverType::fork, *side};
        if (is_end_of_road()) return by_angle(ManeuverType::end_of_road);
        return by_angle(keeps_street(taken_) ? ManeuverType::stay : ManeuverType::turn);
    }

private:
    static bool is_afloat(TravelMode mode) { return mode == TravelMode::ferry || mode == TravelMode::train; }

    /// "Straight" would mislead where another street leads straight on too.
    Instruction by_angle(ManeuverType type) const {
        if (taken_.deviation() <= straight_angle)
            for (const Branch& other : crossing_.branches)
                if (&other != &taken_ && other.is_choice && other.deviation() <= straight_angle &&
                    !is_byway(*other.way))
                    return {type, side_of(other)};
        return {type, modifier_for(taken_.angle)};
    }
    Modifier side_of(const Branch& other) const {
        return is_left_of(other) ? Modifier::slight_left : Modifier::slight_right;
    }
    bool keeps_street(const Branch& branch) const { return is_same_street(graph_, from_, *branch.way); }

    /// Where nobody would go wrong, only a change is worth a word.
    std::optional<Instruction> on_plain_road() const {
        const Modifier bend = modifier_for(taken_.angle);
        if (crossing_.changes_mode()) return Instruction{ManeuverType::notification, bend};
        if (!is_new_street(graph_, from_, to_)) return std::nullopt;
        if ((is_fast(from_) && is_fast(to_)) || !joins_through_street())
            return Instruction{ManeuverType::new_name, bend};
        return Instruction{ManeuverType::turn,
                           taken_.deviation() <= slight_angle ? Modifier::straight : bend};
    }

    bool joins_through_street() const {
        return crossing_.any_other([&](const Branch& other) {
            return std::abs(angle_between(other.bearing, taken_.bearing)) > 180 - slight_angle &&
                   other.way->road_class == to_.road_class && is_same_street(graph_, *other.way, to_);
        });
    }

    Instruction onto_ramp() const {
        if (!is_highway(from_)) return by_angle(ManeuverType::on_ramp);
        for (const Branch& other : crossing_.branches) {
            if (!other.is_choice || !is_highway(*other.way) || other.deviation() > wide_angle) continue;
            if (taken_.deviation() > wide_angle) break;
            return {ManeuverType::off_ramp, side_of(other)};
        }
        if (const auto side = fork_side()) return {ManeuverType::fork, *side};
        return by_angle(ManeuverType::off_ramp);
    }

    /// The way to move, if the path slips into the traffic of another road.
    std::optional<Modifier> merging_side() const {
        if (crossing_.offers_choice() || taken_.deviation() > wide_angle) return std::nullopt;
        if (is_highway(from_) && !is_new_street(graph_, from_, to_)) return std::nullopt;
        for (const Branch& other : crossing_.branches)
            if (&other != crossing_.in && other.has_traffic_in && !other.has_traffic_out &&
                is_highway(*other.way) && other.deviation() > 90)
                return angle_between(crossing_.in->bearing, other.bearing) > 0 ? Modifier::slight_left
                                                                               : Modifier::slight_right;
        return std::nullopt;
    }

    bool is_plain() const {
        return !crossing_.any_other(
            [&](const Branch& other) { return !is_double(other) && is_rival(other); });
    }

    /// Whether `other` is the way that a driver takes without being told.
    bool is_plain(const Branch& other) const {
        Crossing instead = crossing_;
        instead.out = &other;
        return Judge{graph_, instead}.is_plain();
    }

    /// Maps have roads that lie on top of each other.
    bool is_double(const Branch& other) const {
        return other.bearing == taken_.bearing && graph_.end_of(other.node) == graph_.end_of(taken_.node) &&
               graph_[other.node].cost.length == graph_[taken_.node].cost.length;
    }

    /// Whether a driver who was told nothing might take `other`, or stop to wonder.
    bool is_rival(const Branch& other) const {
        const int deviation = taken_.deviation();
        const bool lies_aside = other.deviation() > 2 * deviation && other.deviation() > deviation + 12;
        // At a real corner even a road that cannot be entered shows that there is a turn to make.
        if (deviation > slight_angle)
            return !lies_aside && !(is_lesser(other) &&
                                    (is_byway(*other.way) || other.deviation() > deviation + slight_angle));
        if (!other.is_choice || is_lesser(other)) return false;
        // A wrong branch costs too much here to go by angles.
        if (is_fast(to_) && is_fast(*other.way) && other.deviation() < wide_angle) return true;
        if (keeps_street(other) && !keeps_street(taken_) && !other.way->is_link)
            return other.deviation() < wide_angle || !lies_aside;
        if (keeps_street(taken_) && !keeps_street(other) && to_.road_class <= other.way->road_class)
            return other.deviation() < deviation * 7 / 5;
        return !lies_aside;
    }

    /// Whether `other` is plainly a smaller road than the one that the path follows.
    bool is_lesser(const Branch& other) const {
        const Way& side = *other.way;
        if (is_byway(side)) return !is_byway(from_) && !is_byway(to_);
        if (to_.is_link) return false;
        if (side.is_link) return !from_.is_link && to_.road_class <= from_.road_class;
        return to_.road_class <= from_.road_class && from_.road_class <= RoadClass::tertiary &&
               side.road_class > from_.road_class && !keeps_street(other);
    }

    bool is_left_of(const Branch& other) const { return angle_between(other.bearing, taken_.bearing) < 0; }

    /// The side to keep to, if the road splits into branches that all lead ahead and look alike.
    std::optional<Modifier> fork_side() const {
        if (taken_.deviation() > wide_angle) return std::nullopt;
        const auto is_prong = [&](const Branch& other) {
            const bool is_ahead =
                std::max(other.deviation(), taken_.deviation()) <= slight_angle ||
                (other.deviation() < wide_angle && std::abs(other.angle - taken_.angle) <= slight_angle);
            return other.is_choice && is_ahead && looks_alike(*other.way, to_) && !is_plain(other);
        };
        const bool on_right =
            crossing_.any_other([&](const Branch& other) { return is_prong(other) && is_left_of(other); });
        const bool on_left =
            crossing_.any_other([&](const Branch& other) { return is_prong(other) && !is_left_of(other); });
        if (!on_left && !on_right) return std::nullopt;
        return on_left && on_right ? Modifier::straight
               : on_left           ? Modifier::slight_right
                                   : Modifier::slight_left;
    }

    static bool looks_alike(const Way& a, const Way& b) {
        return is_byway(a) == is_byway(b) && a.is_link == b.is_link;
    }

    bool is_end_of_road() const {
        const auto is_square = [](const Branch& branch) {
            return std::abs(branch.deviation() - 90) < slight_angle;
        };
        const auto is_opposite = [&](const Branch& other) {
            return is_square(other) && (other.angle < 0) != (taken_.angle < 0);
        };
        return is_square(taken_) && crossing_.any_other(is_opposite) &&
               !crossing_.any_other([&](const Branch& other) { return !is_square(other); });
    }

    const Graph& graph_;
    const Crossing& crossing_;
    const Branch& taken_;
    const Way& from_;
    const Way& to_;
};

}  // namespace

std::optional<Instruction> judge_crossing(const Graph& graph, const Crossing& crossing) {
    return Judge{graph, crossing}.instruction();
}

}  // namespace sidestep
