#include "extractor/turns/turns.hpp"

#include "base/geo/bearing.hpp"
#include "base/util/arrays.hpp"
#include "base/util/in_order.hpp"
#include "base/util/packer.hpp"
#include "dataset/graph/rules.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

/// A profile's turn penalties, for angles in 64ths of a circle so that few distinct costs arise.
class PenaltyTable {
public:
    PenaltyTable(const Profile& profile, std::size_t metric)
        : off_ramp_weight_{profile.off_ramp_weight(metric)} {
        for (const bool drives_on_left : {false, true})
            for (unsigned road_count = 1; road_count <= max_roads; ++road_count)
                for (int angle = -half_circle; angle <= easy_u_turn; ++angle)
                    penalties_.push_back(
                        profile.turn_penalty({std::min(angle, half_circle) * 180.0 / half_circle, road_count,
                                              angle >= u_turn, drives_on_left, angle == easy_u_turn},
                                             metric));
    }

    static constexpr int half_circle = 32;
    /// The gentlest turn that counts as a hairpin: 155°.
    static constexpr int hairpin = 28;
    /// The values that stand for a U-turn in place of an angle, and for one at a turning place.
    static constexpr int u_turn = half_circle + 1;
    static constexpr int easy_u_turn = u_turn + 1;

    /// The turn angle in 64ths of a circle, from the start bearings of the way back and of the exit.
    static int angle_between(std::int32_t back, std::int32_t exit) {
        if (back == RoadShape::no_bearing || exit == RoadShape::no_bearing) return 0;
        const int change = (exit - back + 256) % 256 - 128;
        return (change + (change < 0 ? -2 : 2)) / 4;
    }

    TurnPenalty at(bool drives_on_left, std::size_t road_count, int angle) const {
        const std::size_t row = (drives_on_left ? max_roads : 0) + std::min(road_count, max_roads) - 1;
        return penalties_[row * (half_circle + easy_u_turn + 1) + (angle + half_circle)];
    }
    double off_ramp_weight() const { return off_ramp_weight_; }

private:
    static constexpr std::size_t max_roads = 6;

    std::vector<TurnPenalty> penalties_;
    double off_ramp_weight_;
};

/// A turn's weight and duration under each time metric.
using TurnWeights = std::array<NodeWeights, max_time_metrics>;

struct DraftTurn {
    NodeId to;
    Labels labels;
    /// The timetable of the turn's restrictions, then that of the vertex that it passes.
    std::array<TimetableId, 2> timetables{};
    TurnWeights weights{};
};

/// The attributes that turns with the same `TurnCostId` share.
struct SharedTurnCost {
    TurnWeights weights{};
    LabelsId labels{};
    TimetableId timetable{};

    friend bool operator==(const SharedTurnCost&, const SharedTurnCost&) = default;
};

/// Lists the turns out of a node, with their costs and labels. Safe to share between threads.
class TurnFinder {
public:
    TurnFinder(Profile& profile, std::span<const RestrictedTurn> restricted, const GraphDraft& draft)
        : draft_{draft},
          graph_{draft.view()},
          road_labels_{draft.labels.values()},
          restricted_{restricted},
          ticks_per_second_{static_cast<double>(profile.catalog().ticks_per_second)},
          hairpin_labels_{profile.flags().labels_for(profile.hairpin_bans())} {
        graph_.label_sets = road_labels_;
        const Catalog& catalog = profile.catalog();
        for (std::size_t metric = 0; metric < catalog.base_metric_count(); ++metric)
            penalties_.emplace_back(profile, metric);
        for (std::size_t vehicle = 0; vehicle < catalog.vehicles.size(); ++vehicle) {
            if (const Filter sized = Rules{catalog, vehicle}.through; !sized.permits(hairpin_labels_))
                long_presets_.push_back(sized);
            Rules& rules =
                presets_.emplace_back(catalog, vehicle, LabelChoice{}, LabelChoice{}, Size{}, Load{});
            rules.through = rules.through.avoiding(
                catalog.flags_of_bans([&](const ScopedBan& ban) { return ban.concerns(vehicle); }));
        }
    }

    void add_turns_from(NodeId from, std::vector<DraftTurn>& turns) const {
        if (!graph_[from].cost.is_finite()) return;
        const NodeId back = reversed(graph_.original(from));
        const Arrival arrival{from,
                              back,
                              graph_.exits_of(graph_.start_of(back)),
                              items_with_key(restricted_, from, &RestrictedTurn::from),
                              draft_.ends[index(reversed(back))],
                              draft_.start_bearing_of(back),
                              graph_.way_of(back)};
        const std::size_t first = turns.size();
        for (const NodeId exit : arrival.exits)
            if (exit != back && !cuts_against_ring(arrival, exit)) add_turn(arrival, exit, turns);
        if (graph_[back].cost.is_finite()) add_u_turn(arrival, first, turns);
        // This comes last, so that it earns no vehicle a U-turn in the gap of the median.
        for (const RestrictedTurn& rule : arrival.restricted)
            for (DraftTurn& turn : std::span{turns}.subspan(first))
                if (rule.is_hairpin && turn.to == rule.to) turn.labels = join(turn.labels, hairpin_labels_);
    }

private:
    struct Arrival {
        NodeId node;
        NodeId back;
        PackedSpan<NodeId> exits;
        std::span<const RestrictedTurn> restricted;
        NodeEnds ends;
        std::int32_t back_bearing;
        const Way& way;
    };

    /// Adds a U-turn if there is room for it, or if some vehicle can take none of the turns from `first` on.
    void add_u_turn(const Arrival& arrival, std::size_t first, std::vector<DraftTurn>& turns) const {
        const auto onward = std::span{turns}.subspan(first);
        const NodeId back = arrival.back;
        if (is_at_turning_place(arrival)) return add_turn(arrival, back, turns);
        if (!may_be_stuck(arrival, onward)) return;
        // If every long vehicle can go on, this U-turn counts as a hairpin, since there may be no room for
        // it.
        const bool is_tight =
            !onward.empty() && std::ranges::all_of(long_presets_, [&](const Filter& filter) {
                return leads_on(onward, filter);
            });
        const std::size_t count = turns.size();
        add_turn(arrival, back, turns);
        if (is_tight && turns.size() > count)
            turns.back().labels = join(turns.back().labels, hairpin_labels_);
    }

    bool is_at_turning_place(const Arrival& arrival) const {
        const std::uint32_t vertex = arrival.ends.end_vertex;
        return vertex != NodeEnds::untagged && draft_.tagged[vertex].is_turning_place;
    }

    /// Whether a turn between two arms at one junction of a roundabout runs against the circling traffic, so
    /// that the exit is reached only by going round. If the mapper put a restriction here, that decides
    /// instead.
    bool cuts_against_ring(const Arrival& arrival, NodeId exit) const {
        const auto is_arm = [](const Way& way) {
            return way.circle == Circle::no && way.road_class <= RoadClass::service;
        };
        if (arrival.exits.size() < 4 || !arrival.restricted.empty() || !is_arm(arrival.way) ||
            !is_arm(graph_.way_of(exit)))
            return false;
        std::int32_t back = RoadShape::no_bearing;
        std::int32_t onward = RoadShape::no_bearing;
        for (const NodeId road : arrival.exits)
            if (graph_.way_of(road).circle != Circle::no)
                (graph_[road].cost.is_finite() ? onward : back) = draft_.start_bearing_of(road);
        const std::int32_t leaving = draft_.start_bearing_of(exit);
        if (std::min({back, onward, leaving, arrival.back_bearing}) == RoadShape::no_bearing) return false;
        const double entry_place = place_on_ring(back, onward, arrival.back_bearing, 256);
        const double exit_place = place_on_ring(back, onward, leaving, 256);
        return entry_place * exit_place > 0 && std::abs(exit_place) < std::abs(entry_place);
    }

    void add_turn(const Arrival& arrival, NodeId exit, std::vector<DraftTurn>& turns) const {
        if (!graph_[exit].cost.is_finite()) return;
        DraftTurn turn{exit};
        if (const auto rule = std::ranges::find(arrival.restricted, exit, &RestrictedTurn::exit);
            rule != arrival.restricted.end()) {
            if (rule->is_banned_for_all) return;
            turn = {rule->to, rule->attributes.labels, {rule->attributes.timetable}};
        }
        const NodeEnds& behind = arrival.ends;
        const bool is_u_turn = exit == arrival.back;
        // A crossing may have several ways, and only one of them its interval. It is waited for once.
        Delays delays{};
        std::ranges::transform(draft_.attributes_of(exit).boarding_times,
                               draft_.attributes_of(arrival.back).boarding_times, delays.begin(),
                               [](float next, float spent) { return std::max(next - spent, 0.0F); });
        // A U-turn is made before the barrier or signal, so neither applies to it.
        if (behind.end_vertex != NodeEnds::untagged && !is_u_turn) {
            const TaggedVertex& tagged = draft_.tagged[behind.end_vertex];
            if (tagged.blocks) return;
            turn.labels = join(turn.labels, tagged.passages[behind.end_direction].labels);
            turn.timetables[1] = tagged.passages[behind.end_direction].timetable;
            std::ranges::transform(delays, tagged.delays[behind.end_direction], delays.begin(), std::plus{});
        }
        const int angle =
            is_u_turn ? (is_at_turning_place(arrival) ? PenaltyTable::easy_u_turn : PenaltyTable::u_turn)
                      : PenaltyTable::angle_between(arrival.back_bearing, draft_.start_bearing_of(exit));
        const bool has_choice = arrival.exits.size() > 2 && !is_u_turn;
        if (has_choice && std::abs(angle) >= PenaltyTable::hairpin && !is_at_turning_place(arrival))
            turn.labels = join(turn.labels, hairpin_labels_);
        const bool is_off_ramp = has_choice && arrival.way.road_class <= RoadClass::trunk &&
                                 !arrival.way.is_link && graph_.way_of(exit).is_link;
        for (std::size_t metric = 0; metric < penalties_.size(); ++metric) {
            TurnPenalty penalty =
                penalties_[metric].at(arrival.way.drives_on_left, arrival.exits.size(), angle);
            if (is_off_ramp) penalty.weight += penalties_[metric].off_ramp_weight();
            turn.weights[metric] = {whole_ticks((penalty.weight + delays[metric]) * ticks_per_second_),
                                    whole_ticks((penalty.duration + delays[metric]) * ticks_per_second_)};
        }
        turns.push_back(turn);
    }

    bool leads_on(std::span<const DraftTurn> onward, const Filter& filter) const {
        return std::ranges::any_of(onward, [&](const DraftTurn& turn) {
            return filter.permits(turn.labels) && filter.permits(graph_.labels_of(turn.to));
        });
    }

    /// Whether some vehicle that arrives here could take none of the `onward` turns, and so needs a U-turn.
    bool may_be_stuck(const Arrival& arrival, std::span<const DraftTurn> onward) const {
        const Labels& behind = graph_.labels_of(arrival.node);
        const auto is_no_stricter = [&](const DraftTurn& turn) {
            return behind.covers(turn.labels) && behind.covers(graph_.labels_of(turn.to));
        };
        if (std::ranges::any_of(onward, is_no_stricter)) return false;
        return onward.empty() || std::ranges::any_of(presets_, [&](const Rules& preset) {
                   if (!preset.ends.permits(join(behind, graph_.labels_of(arrival.back)))) return false;
                   // The filter is that of the largest vehicle of this preset that can have come this far.
                   return !leads_on(onward, Filter::largest_under(
                                                behind, preset.through.avoided().without(behind.flags())));
               });
    }

    const GraphDraft& draft_;
    Graph graph_;
    /// A copy of the draft's label sets, which grow while turns are being found.
    std::vector<Labels> road_labels_;
    std::span<const RestrictedTurn> restricted_;
    /// The turn penalties of each time metric.
    std::vector<PenaltyTable> penalties_;
    double ticks_per_second_;
    Labels hairpin_labels_;
    /// The rules of each preset with no size. Their `through` filters avoid every scoped ban that could bind
    /// it.
    std::vector<Rules> presets_;
    /// The filters of the presets that are too long for a hairpin.
    std::vector<Filter> long_presets_;
};

}  // namespace

void build_turns(Profile& profile, std::span<const RestrictedTurn> restricted, GraphDraft& draft,
                 Progress& progress) {
    GraphData& data = draft.data;
    progress.begin("Building turns", data.nodes.size());
    const TurnFinder finder{profile, restricted, draft};
    Interner<TurnCostId, SharedTurnCost, HashOfBytes> costs;
    Packer<ItemRange> ranges;
    Packer<Turn> turns;

    run_in_order(data.nodes.size(), [&](std::size_t begin, std::size_t end) -> Commit {
        std::vector<DraftTurn> run;
        std::vector<std::size_t> first_turn{0};
        for (std::size_t node = begin; node < end; ++node) {
            finder.add_turns_from(id_at<NodeId>(node), run);
            first_turn.push_back(run.size());
        }
        return [&, end, found = std::move(run), first = std::move(first_turn)] {
            for (std::size_t at = 0; at + 1 < first.size(); ++at)
                ranges.push_back({turns.size() + first[at], first[at + 1] - first[at]});
            for (const DraftTurn& turn : found) {
                const LabelsId labels =
                    turn.labels == Labels{} ? LabelsId{} : draft.labels.intern(turn.labels);
                const auto [banning, passing] = turn.timetables;
                const TimetableId timetable =
                    passing == TimetableId{} ? banning : draft.timetables.joined(banning, passing);
                turns.push_back({turn.to, costs.intern({turn.weights, labels, timetable})});
            }
            progress.reach(end);
        };
    });
    data.turn_ranges = std::move(ranges).finish();
    data.turns = std::move(turns).finish();
    for (std::size_t metric = 0; metric < profile.catalog().time_metric_count(); ++metric)
        for (const SharedTurnCost& cost : costs.values()) {
            const auto [weight, duration] = cost.weights[profile.catalog().base_of(metric)];
            (metric == 0 ? data.turn_costs : data.further_turn_costs)
                .push_back({weight, duration, cost.labels});
        }
    for (const SharedTurnCost& cost : costs.values()) data.turn_timetables.push_back(cost.timetable);
}

}  // namespace sidestep
