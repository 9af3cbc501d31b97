#include "router/search/match/viterbi.hpp"

#include <algorithm>

#include "base/util/arrays.hpp"
#include "router/search/match/transitions.hpp"

namespace sidestep {
namespace {

constexpr double outlier_score = 10;
constexpr double u_turn_score = 5;
constexpr double alternative_score = 4.6;
/// A path that keeps up with the trace falls no further behind the best than this. GPS errors persist, so no
/// number of points proves that a vehicle is on the viaduct and not on the street below.
constexpr double max_steady_deficit = 20;
constexpr std::size_t max_outliers_at_start = 2;

double score_of_skipping(const Observation& observation) {
    return observation.point->is_required
               ? infinite_score
               : outlier_score + observation.skip_penalty_metres / metres_per_score;
}

/// The Viterbi algorithm with beam pruning, over one run of observations.
class Viterbi {
public:
    Viterbi(const Query& query, std::span<const Observation> run, double road_speed, bool may_stand_still)
        : graph_{query.graph()},
          run_{run},
          may_stand_still_{may_stand_still},
          transitions_{query, run, road_speed, lattice_} {}

    std::vector<MatchedObservation> find() {
        constexpr std::size_t thorough_steps_after_trouble = 2;
        std::size_t thorough_end = 0;
        for (std::size_t now = 0; now < run_.size();) {
            const bool is_thorough = now < thorough_end;
            const bool is_in_trouble = step(now, is_thorough);
            const std::size_t next = is_in_trouble && !is_thorough ? rewind(now, thorough_end) : now + 1;
            if (is_in_trouble) thorough_end = std::max(thorough_end, now + 1 + thorough_steps_after_trouble);
            now = next;
        }
        return backtrack();
    }

private:
    using State = Lattice::State;

    /// The search as it stood before an observation.
    struct Checkpoint {
        std::size_t states;
        std::size_t nodes;
        std::size_t rivals;
        /// The beam, in `beams_`.
        std::size_t beam;
        std::size_t beam_end;
        /// The best score of a path up to the last observation.
        double best;
        /// By how much the last few steps have raised `best` more than a good match would: a CUSUM.
        double surprise;
    };

    std::span<const BeamEntry> beam_at(const Checkpoint& point) const {
        return std::span{beams_}.subspan(point.beam, point.beam_end - point.beam);
    }

    /// Adds an observation, and returns whether lawful routes fail to explain the trace there.
    bool step(std::size_t now, bool is_thorough) {
        const Checkpoint before = checkpoints_[now];
        transitions_.begin(now, beam_at(before), is_thorough);
        transitions_.add_lawful_routes();
        if (may_stand_still_) transitions_.add_standstills();
        if (now <= max_outliers_at_start && now + 1 < run_.size()) {
            double skipped = 0;
            for (const Observation& observation : run_.first(now)) skipped += score_of_skipping(observation);
            transitions_.add_starts(skipped);
        }
        if (is_thorough) {
            transitions_.add_violations();
            transitions_.add_gaps();
        }
        update_beam(now, before);

        double best = infinite_score;
        bool is_violating = false;
        for (const BeamEntry& entry : std::span{beams_}.subspan(before.beam_end)) {
            const State& state = lattice_.states[entry.state];
            const double score = entry.score + metres_since(state.observation, now) / metres_per_score;
            if (score >= best) continue;
            best = score;
            is_violating = state.stake > 0 || !state.is_lawful;
        }
        // A slow road is no surprise, since a violation would be as slow.
        const double per_metre =
            std::clamp(transitions_.score_per_metre() * metres_per_score, 1.0, 2.0) / metres_per_score;
        const double expected = 2 + (now == 0 ? 0 : 1.3 * metres_since(now - 1, now) * per_metre);
        const double surprise = std::max(0.0, before.surprise + best - before.best - expected);
        const bool is_in_trouble = is_violating || surprise > transitions_.violation_score() - beam_width / 3;
        checkpoints_.push_back({lattice_.states.size(), lattice_.nodes.size(), lattice_.rivals.size(),
                                before.beam_end, beams_.size(), best,
                                is_in_trouble && is_thorough ? 0 : surprise});
        return is_in_trouble;
    }

    double metres_since(std::size_t observation, std::size_t now) const {
        return observation == now
                   ? 0
                   : metres_between(run_[observation].point->stop.location, run_[now].point->stop.location);
    }

    /// Undoes the steps since a little before the trouble began, but none before `earliest`. Returns the
    /// first.
    std::size_t rewind(std::size_t now, std::size_t earliest) {
        constexpr std::size_t min_steps = 2;
        std::size_t first = now;
        while (first > earliest && checkpoints_[first].surprise > 0) --first;
        // Standing still hides the first metres against a one-way.
        for (const std::size_t calm = first;
             first > earliest &&
             (calm - first < min_steps || metres_since(first, calm) < 3 * run_[calm].point->search_radius());)
            --first;
        checkpoints_.resize(first + 1);
        const Checkpoint& kept = checkpoints_.back();
        lattice_.states.resize(kept.states);
        lattice_.nodes.resize(kept.nodes);
        lattice_.rivals.resize(kept.rivals);
        beams_.resize(kept.beam_end);
        return first;
    }

    /// Appends the next beam, best first. Older entries stay in it at the price of treating the current
    /// observation as an outlier.
    void update_beam(std::size_t now, const Checkpoint& before) {
        double best = infinite_score;
        for (const State& state : std::span{lattice_.states}.subspan(before.states))
            best = std::min(best, state.score);
        const double width = transitions_.lawful_width();
        const auto add = [&](const BeamEntry& entry) {
            const double stake = lattice_.states[entry.state].stake;
            if (entry.score < infinite_score &&
                entry.score - best <= (stake > 0 ? stake + beam_width : width))
                beams_.push_back(entry);
        };
        for (std::size_t at = before.beam; at < before.beam_end; ++at) {
            BeamEntry entry = beams_[at];
            entry.score += score_of_skipping(run_[now]);
            if (now - lattice_.states[entry.state].observation <= max_outliers_in_a_row) add(entry);
        }
        for (std::size_t at = before.states; at < lattice_.states.size(); ++at) {
            const State& state = lattice_.states[at];
            const bool keeps_up = state.link == Lattice::Link::lawful && state.parent_deficit <= beam_width &&
                                  state.score - best - state.parent_deficit < beam_width - max_steady_deficit;
            const double score = keeps_up ? std::min(state.score, best + max_steady_deficit) : state.score;
            add({at, state.position, score, state.is_lawful});
            if (const auto back = u_turn_at(now, state.position))
                add({at, *back, score + u_turn_score, true});
        }
        std::sort(beams_.begin() + before.beam_end, beams_.end(),
                  [](const BeamEntry& one, const BeamEntry& other) {
                      return std::pair{one.score, one.state} < std::pair{other.score, other.state};
                  });
    }

    /// The position after a U-turn between junctions, which is allowed only where the trace doubles back.
    std::optional<Position> u_turn_at(std::size_t now, Position position) const {
        if (!run_[now].doubles_back || is_at_junction(graph_, position)) return std::nullopt;
        const Position back = turned_round(graph_, position);
        const auto is_back = [&](const Candidate& one) {
            return one.is_lawful && one.position.node == back.node;
        };
        return std::ranges::any_of(run_[now].candidates, is_back) ? std::optional{back} : std::nullopt;
    }

    std::size_t alternatives_to(const State& chosen) const {
        const std::size_t first = checkpoints_[chosen.observation].states;
        const auto states =
            std::span{lattice_.states}.subspan(first, checkpoints_[chosen.observation + 1].states - first);
        // A state at a junction is merely the nearest point of an adjoining road, and so no alternative.
        const auto is_likely = [&](const State& other) {
            return other.score <= chosen.score + alternative_score && other.is_lawful &&
                   !is_at_junction(graph_, other.position);
        };
        std::vector<NodeId> nodes;
        for (const State& other : states)
            if (const NodeId node = graph_.original(other.position.node);
                node != graph_.original(chosen.position.node) && is_likely(other) &&
                std::ranges::count(nodes, node) == 0)
                nodes.push_back(node);
        return nodes.size();
    }

    std::vector<MatchedObservation> backtrack() {
        const auto beam = std::span{beams_}.subspan(checkpoints_.back().beam);
        // Leaving out the last points must not save the way to them.
        for (BeamEntry& entry : beam)
            entry.score += 2 * metres_since(lattice_.states[entry.state].observation, run_.size() - 1) /
                           metres_per_score;
        std::ranges::stable_sort(beam, {}, &BeamEntry::score);
        const auto has_parent = [&](const BeamEntry& entry) {
            return lattice_.states[entry.state].parent != Lattice::no_state;
        };
        const auto best = std::ranges::find_if(beam, has_parent);
        if (best == beam.end()) return {};
        std::vector<std::size_t> chosen;
        for (std::size_t at = best->state; at != Lattice::no_state; at = lattice_.states[at].parent)
            chosen.push_back(at);
        std::ranges::reverse(chosen);

        std::vector<Lattice::Rival> rivals;
        for (auto entry = best + 1; entry != beam.end(); ++entry)
            if (const State& state = lattice_.states[entry->state];
                has_parent(*entry) && entry->position == state.position)
                rivals.push_back({.parent = entry->state, .margin = entry->score - best->score});
        const std::vector<double> sure = sure_lengths(graph_, lattice_, chosen, rivals);

        std::vector<MatchedObservation> sequence;
        sequence.reserve(chosen.size());
        for (std::size_t at = 0; at < chosen.size(); ++at) {
            const State& state = lattice_.states[chosen[at]];
            Path path = lattice_.path_to(state);
            auto violation = path.nodes.empty() ? std::nullopt : transitions_.add_up(state, path);
            sequence.push_back({state.observation, state.position, std::move(path), std::move(violation),
                                sure[at], alternatives_to(state)});
        }
        return sequence;
    }

    const Graph& graph_;
    std::span<const Observation> run_;
    bool may_stand_still_;
    Lattice lattice_;
    Transitions transitions_;
    /// The beam before each observation, one after the other.
    std::vector<BeamEntry> beams_;
    std::vector<Checkpoint> checkpoints_{Checkpoint{}};
};

double metres_along(std::span<const MatchedObservation> sequence) {
    double metres = 0;
    for (const MatchedObservation& step : sequence) metres += to_metres(step.path.cost.length);
    return metres;
}

}  // namespace

std::vector<MatchedObservation> viterbi_path(const Query& query, std::span<const Observation> run,
                                             double road_speed) {
    constexpr double min_progress_metres = 10;
    std::vector<MatchedObservation> likeliest = Viterbi{query, run, road_speed, true}.find();
    if (likeliest.empty()) return likeliest;
    const auto place_of = [&](const MatchedObservation& step) {
        return run[step.observation].point->stop.location;
    };
    const double progress = metres_between(place_of(likeliest.front()), place_of(likeliest.back()));
    if (progress < min_progress_metres || metres_along(likeliest) > progress / 2) return likeliest;
    // On a short trace nearer to the opposite one-way, the likeliest match stands still on the wrong road. So
    // try again without standing still.
    std::vector<MatchedObservation> moving = Viterbi{query, run, road_speed, false}.find();
    const bool is_as_good = moving.size() >= likeliest.size() && metres_along(moving) < 1.5 * progress;
    return is_as_good ? std::move(moving) : std::move(likeliest);
}

}  // namespace sidestep
