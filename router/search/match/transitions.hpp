#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "router/search/match/lattice.hpp"
#include "router/search/match/leg_limits.hpp"
#include "router/search/match/rival_tree.hpp"

namespace sidestep {

/// The length of route that adds 1 to a score.
inline constexpr double metres_per_score = 10;
/// States whose score exceeds the best by more than this are pruned.
inline constexpr double beam_width = 30;
inline constexpr double infinite_score = std::numeric_limits<double>::infinity();
inline constexpr std::size_t max_outliers_in_a_row = 5;

/// A state that the next transition may start from. Its score includes any outliers skipped since.
struct BeamEntry {
    std::size_t state;
    /// The state's position, or the same place after a U-turn.
    Position position;
    double score;
    bool is_lawful;
};

/// Adds to a lattice the states of one observation after another, each with its best transition from the
/// beam.
class Transitions {
public:
    /// The arguments must outlive this. `road_speed` is as for `viterbi_path`.
    Transitions(const Query& query, std::span<const Observation> run, double road_speed, Lattice& lattice);

    /// Turns to the observation `now`. `beam` is sorted by score. With `allows_violations`, states may lie on
    /// forbidden roads, and the search for lawful routes goes further.
    void begin(std::size_t now, std::span<const BeamEntry> beam, bool allows_violations);

    /// Adds states with no parent.
    void add_starts(double score);
    void add_lawful_routes();
    /// Keeps the vehicle in place, and explains a point behind it as GPS noise.
    void add_standstills();
    void add_violations();
    /// Joins the beam to each candidate with no route, at a higher score than any route has.
    void add_gaps();

    /// The score of driving a metre on the road nearest to the point.
    double score_per_metre() const;
    /// The score for beginning a violation since the last observation.
    double violation_score();
    /// By how much a lawful state's score may exceed the best. With violations allowed, it keeps all that
    /// could yet win against a violation or a gap at the next step.
    double lawful_width();
    /// Gives a state's route its costs and labels.
    std::optional<Violation> add_up(const Lattice::State& state, Path& path);

private:
    using State = Lattice::State;

    /// The potential for A*: the least key of a straight line to the point. It also prunes paths that are too
    /// long.
    struct ToPoint {
        std::uint32_t operator()(const Visit& visit) const;

        Transitions* owner;
    };

    const TracePoint& point() const { return *run_[now_].point; }
    const State& state_of(const BeamEntry& entry) const { return lattice_.states[entry.state]; }
    std::uint64_t delay_at(const State& state) const { return run_[state.observation].point->delay; }
    const LegLimits& limits_from(std::size_t observation);
    std::span<const Candidate> candidates_on(NodeId node) const;
    double emission_of(const Candidate& candidate) const;
    double travel_score(Cost cost) const;
    bool is_plausible(const BeamEntry& entry, Cost cost);
    double gap_score(std::size_t observation);
    double best_new_score() const;

    State* relax(const State& state);
    State* relax(const BeamEntry& entry, Lattice::Link link, Position position, const Candidate& candidate,
                 double score);
    void start_search();
    double arrive(const Visit& visit, const Candidate& candidate);
    void keep_route(State& state, const Visit& last, bool keeps_rivals);
    ViolationSearch& violation_search();

    const Query& query_;
    const Graph& graph_;
    std::span<const Observation> run_;
    double road_speed_;
    /// Whether a detour is better than a gap, because the run is too short to judge by or has required
    /// points.
    bool is_lenient_;
    Lattice& lattice_;
    Objective objective_;
    /// The least key of a centimetre.
    double min_key_;
    TurnSearch<RivalTree, ToPoint> search_;
    std::optional<ViolationSearch> violation_search_;

    std::size_t now_ = 0;
    std::span<const BeamEntry> beam_;
    bool allows_violations_ = false;
    /// Where the states of the current observation begin.
    std::size_t first_state_ = 0;
    /// For `travel_score`: the speed at which a tick counts as length, and the least that a centimetre then
    /// counts.
    double speed_ = 0;
    double min_time_per_length_ = 0;
    /// By the number of observations skipped.
    std::array<std::optional<LegLimits>, max_outliers_in_a_row + 1> limits_;
    LengthToPoint length_left_;
    double max_length_ = 0;
    /// The last visit whose successors asked for `length_left_`, and the answer. They all begin at one
    /// junction.
    std::uint32_t measured_visit_ = Visit::none;
    double measured_length_ = 0;
    /// For each start of the search, its entry in the beam.
    std::vector<const BeamEntry*> entries_;
    /// For each state of the current observation, the last visit of its route.
    std::vector<Visit> arrivals_;
    /// The clock's view of the search's ends: the beam, and no far end.
    Terminal start_;
    Terminal near_end_;
    Terminal far_end_;
};

}  // namespace sidestep
