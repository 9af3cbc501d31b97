#include <algorithm>

#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

/// Crossings this close are one junction to a driver.
constexpr Length one_junction = 30'00;
/// A left and a right this close are a way straight across.
constexpr Length stagger = 6'00;
constexpr Length widest_median = 60'00;
constexpr Length longest_slip_road = 120'00;
constexpr Length longest_interlude = 1'000'00;

const Way& way_before(const Cue& cue) { return *cue.first->in->way; }
const Way& way_after(const Cue& cue) { return *cue.last->out->way; }
Length gap_between(const Crossing* a, const Crossing* b) { return b->cost.length - a->cost.length; }

/// How far the path turns from entering one crossing to leaving another.
int angle_over(const Crossing* first, const Crossing* last) {
    return angle_between(first->heading(), last->out->bearing);
}

bool is_plain_turn(const Cue& cue) {
    return cue.modifier != Modifier::uturn &&
           (cue.type == ManeuverType::turn || cue.type == ManeuverType::stay ||
            cue.type == ManeuverType::end_of_road);
}

/// Whether the driver need do nothing.
bool is_passive(const Cue& cue) {
    return cue.type == ManeuverType::new_name || (is_plain_turn(cue) && cue.modifier == Modifier::straight);
}

bool is_active(const Cue& cue) {
    return cue.type == ManeuverType::fork || cue.type == ManeuverType::merge ||
           cue.type == ManeuverType::on_ramp || cue.type == ManeuverType::off_ramp ||
           (is_plain_turn(cue) && !is_passive(cue));
}

bool is_joinable(const Cue& cue) { return (is_active(cue) || is_passive(cue)) && !cue.first->changes_mode(); }

bool has_side_roads_among(const Crossing* first, const Crossing* end) {
    return std::any_of(first, end, [](const Crossing& crossing) { return crossing.has_side_roads(); });
}

/// Takes cues in order, and joins each to the one before where it can.
class CueJoiner {
public:
    CueJoiner(const Graph& graph, std::span<const Crossing> crossings)
        : graph_{graph}, crossings_{crossings} {}

    void add(Cue cue) {
        if (!cues_.empty() && join_to_last(cue)) return;
        if (cue.type == ManeuverType::new_name && is_old_news(cue)) return;
        // "At the end of the road" helps only where there are turnings to pass first.
        if (cue.type == ManeuverType::end_of_road && !passes_side_roads(cue)) cue.type = turn_type(cue);
        cues_.push_back(cue);
    }

    std::vector<Cue> take() { return std::move(cues_); }

private:
    bool keeps_street(const Cue& first, const Cue& second) const {
        return is_same_street(graph_, way_before(first), way_after(second));
    }
    ManeuverType turn_type(const Cue& cue) const {
        return keeps_street(cue, cue) ? ManeuverType::stay : ManeuverType::turn;
    }
    bool is_old_news(const Cue& cue) const {
        const Way& announced = cues_.empty() ? *crossings_.front().in->way : way_after(cues_.back());
        return is_same_street(graph_, announced, way_after(cue));
    }
    bool passes_side_roads(const Cue& cue) const {
        return has_side_roads_among(cues_.empty() ? crossings_.data() : cues_.back().last + 1, cue.first);
    }

    /// Returns whether `next` is dealt with.
    bool join_to_last(const Cue& next) {
        Cue& last = cues_.back();
        if (!is_joinable(last) || !is_joinable(next)) return false;
        const Length gap = gap_between(last.first, next.first);
        const bool is_direct = !has_side_roads_among(last.last + 1, next.first);
        const bool is_near = is_direct && gap <= one_junction;

        if (is_direct && is_u_turn(last, next, gap)) {
            last = {{ManeuverType::stay, Modifier::uturn}, last.first, next.last};
        } else if (is_direct && is_slip_road(last, next, gap)) {
            last.type = ManeuverType::turn;
            extend(last, next);
        } else if (is_interlude(last, next, gap)) {
            cues_.pop_back();
        } else if (is_near && is_stagger(last, next, gap)) {
            const Cue across{{ManeuverType::new_name, Modifier::straight}, last.first, next.last};
            cues_.pop_back();
            add(across);
        } else if (is_near && is_passive(last)) {
            Cue both = next;
            if (is_plain_turn(both) && both.type != ManeuverType::end_of_road)
                both.type = keeps_street(last, next) ? ManeuverType::stay : ManeuverType::turn;
            cues_.pop_back();
            add(both);
        } else if (is_active(last) && follows_on(next, gap, is_direct)) {
            extend(last, next);
        } else {
            return false;
        }
        return true;
    }

    /// Whether `cue` is the mere tail of the maneuver that lies `gap` before it.
    static bool follows_on(const Cue& cue, Length gap, bool is_direct) {
        if (cue.type == ManeuverType::new_name && cue.modifier == Modifier::straight)
            return gap <= one_junction * 3 / 2;
        return is_direct && gap <= one_junction &&
               (is_passive(cue) || (is_plain_turn(cue) && !cue.first->offers_choice()));
    }

    bool is_u_turn(const Cue& first, const Cue& second, Length gap) const {
        const bool is_crossover = !is_signed(way_after(first)) || !second.first->offers_choice();
        return is_plain_turn(first) && gap <= (is_crossover ? widest_median : one_junction) &&
               std::abs(angle_over(first.first, second.last)) > 145 && keeps_street(first, second);
    }

    /// A short one-way link that cuts the corner of a junction.
    static bool is_slip_road(const Cue& first, const Cue& second, Length gap) {
        const Branch& link = *first.last->out;
        return (is_plain_turn(first) || first.type == ManeuverType::fork) && gap <= longest_slip_road &&
               link.way->is_link && !is_ramp(*link.way) && !link.has_traffic_in &&
               !way_before(first).is_link && !way_after(second).is_link && second.first->has_side_roads() &&
               std::abs(angle_over(first.first, second.last)) > slight_angle;
    }

    /// A bridge or square that has a name of its own, in the middle of a street.
    bool is_interlude(const Cue& first, const Cue& second, Length gap) const {
        return first.type == ManeuverType::new_name && is_passive(second) && gap <= longest_interlude &&
               keeps_street(first, second);
    }

    static bool is_stagger(const Cue& first, const Cue& second, Length gap) {
        return gap <= stagger && is_plain_turn(first) && is_plain_turn(second) &&
               std::abs(angle_over(first.first, second.last)) <= slight_angle;
    }

    /// Makes `cue` lead through `next` as well.
    void extend(Cue& cue, const Cue& next) const {
        cue.last = next.last;
        if (cue.type == ManeuverType::fork || cue.type == ManeuverType::merge ||
            cue.type == ManeuverType::off_ramp)
            return;
        // Two turns that cancel out still begin with one.
        if (const Modifier whole = modifier_for(angle_over(cue.first, cue.last)); whole != Modifier::straight)
            cue.modifier = whole;
        if (cue.type == ManeuverType::turn || cue.type == ManeuverType::stay) cue.type = turn_type(cue);
    }

    const Graph& graph_;
    std::span<const Crossing> crossings_;
    std::vector<Cue> cues_;
};

}  // namespace

std::vector<Cue> find_cues(const Graph& graph, std::span<const Crossing> crossings) {
    CueJoiner joiner{graph, crossings};
    for (auto at = crossings.begin(); at != crossings.end(); ++at) {
        if (is_circle(*at->in->way) || is_circle(*at->out->way)) {
            const auto entry = at;
            while (is_circle(*at->out->way) && at + 1 != crossings.end()) ++at;
            for (const Cue& cue : judge_roundabout(graph, {entry, at + 1})) joiner.add(cue);
        } else if (const auto instruction = judge_crossing(graph, *at)) {
            joiner.add({*instruction, &*at, &*at});
        }
    }
    return joiner.take();
}

}  // namespace sidestep
