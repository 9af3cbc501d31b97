#include "router/search/match/transitions.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/arrays.hpp"

namespace sidestep {
namespace {

constexpr double key_per_score = 100 * metres_per_score;

double emission_score(double metres, const TracePoint& point) {
    return metres * metres / (2 * point.accuracy * point.accuracy);
}

/// A speed in metres a second, as centimetres a tick.
double per_tick(const Query& query, double speed) { return 100 * speed / query.catalog().ticks_per_second; }

}  // namespace

Transitions::Transitions(const Query& query, std::span<const Observation> run, double road_speed,
                         Lattice& lattice)
    : query_{query},
      graph_{query.graph()},
      run_{run},
      road_speed_{road_speed},
      is_lenient_{run.size() <= 3 ||
                  std::ranges::any_of(run, [](const Observation& one) { return one.point->is_required; })},
      lattice_{lattice},
      // Half length and half duration, scaled so that a centimetre at the usual speed costs 1.
      objective_{.per_tick = road_speed / 2, .per_centimetre = 0.5},
      min_key_{objective_.per_centimetre + objective_.per_tick / per_tick(query, usual_top_speed)},
      search_{StepCosts{query, Direction::forward, Costing{graph_, query.penalties}},
              objective_,
              {},
              ToPoint{this}},
      length_left_{graph_, {}, 0} {}

void Transitions::begin(std::size_t now, std::span<const BeamEntry> beam, bool allows_violations) {
    now_ = now;
    beam_ = beam;
    allows_violations_ = allows_violations;
    first_state_ = lattice_.states.size();
    limits_.fill(std::nullopt);
    length_left_ = {graph_, point().stop.location,
                    std::ranges::max(run_[now].candidates, {}, &Candidate::metres).metres};
    // Between far points the faster road is the likelier one. Near points show the road, and with timestamps
    // the speed too.
    constexpr double near_timed_metres = 300;
    constexpr double near_untimed_metres = 60;
    if (point().time && run_[now].stride_metres < near_timed_metres) {
        speed_ = std::clamp(per_tick(query_, run_[now].speed), road_speed_ / 2, 3 * road_speed_);
        min_time_per_length_ = 1;
    } else {
        speed_ = road_speed_;
        min_time_per_length_ = run_[now].stride_metres < near_untimed_metres ? 0.85 : 0;
    }
    if (!query_.rules.time) return;
    // A vehicle that is on a road for destination traffic may leave it.
    near_end_.options.clear();
    for (const BeamEntry& entry : beam)
        if (entry.is_lawful && !is_at_junction(graph_, entry.position))
            near_end_.options.push_back({entry.position});
    search_.costs().keep_time(near_end_, far_end_);
}

const LegLimits& Transitions::limits_from(std::size_t observation) {
    std::optional<LegLimits>& known = limits_[now_ - observation - 1];
    return known
               ? *known
               : known.emplace(run_[observation], run_[now_], road_speed_ / per_tick(query_, 1), is_lenient_);
}

std::span<const Candidate> Transitions::candidates_on(NodeId node) const {
    return items_with_key(run_[now_].candidates, graph_.original(node),
                          [](const Candidate& one) { return one.position.node; });
}

/// A forbidden road gains nothing by being nearer than a lawful one that runs the same way, such as the other
/// carriageway.
double Transitions::emission_of(const Candidate& candidate) const {
    if (candidate.is_lawful) return emission_score(candidate.metres, point());
    const double heading = heading_at(graph_, candidate.position);
    double beside = infinite_score;
    for (const Candidate& other : run_[now_].candidates)
        if (other.is_lawful && other.metres < beside && !is_at_junction(graph_, other.position) &&
            std::abs(turn_angle(heading, heading_at(graph_, other.position))) < 30)
            beside = other.metres;
    return 0.2 + emission_score(std::isinf(beside) ? candidate.metres : std::max(beside, candidate.metres),
                                point());
}

/// As the search's objective, but between near points a road gains nothing by being faster than the vehicle.
/// So slow traffic is not drawn onto the motorway above its street.
double Transitions::travel_score(Cost cost) const {
    return (cost.length + std::max(min_time_per_length_ * cost.length, speed_ * cost.duration)) / 2 /
           key_per_score;
}

double Transitions::score_per_metre() const {
    const auto rank = [](const Candidate& one) { return std::pair{one.metres, !one.is_lawful}; };
    const Cost road = graph_[std::ranges::min(run_[now_].candidates, {}, rank).position.node].cost;
    return road.is_finite() && road.length > 0 ? travel_score(road) / to_metres(road.length) : 0;
}

/// It grows with the stride, since a lawful detour can hide between points that are far apart.
double Transitions::violation_score() {
    constexpr double min_metres = 200;
    return (min_metres + (now_ == 0 ? 0 : 1.5 * limits_from(now_ - 1).stride_metres())) / metres_per_score;
}

/// It exceeds the score of any plausible route, and that of an outlier.
double Transitions::gap_score(std::size_t observation) {
    constexpr double min_metres = 600;
    return (min_metres + 1.5 * limits_from(observation).unlikely_metres()) / metres_per_score;
}

double Transitions::lawful_width() {
    constexpr double max_extra_width = 100;
    return beam_width +
           (allows_violations_ && now_ > 0 ? std::min(gap_score(now_ - 1) / 2, max_extra_width) : 0);
}

bool Transitions::is_plausible(const BeamEntry& entry, Cost cost) {
    return cost.is_finite() &&
           limits_from(state_of(entry).observation)
               .permits(to_metres(cost.length), query_.catalog().to_seconds(cost.duration));
}

double Transitions::best_new_score() const {
    double best = infinite_score;
    for (const State& state : std::span{lattice_.states}.subspan(first_state_))
        best = std::min(best, state.score);
    return best;
}

/// Keeps the best state for each candidate and node copy. Returns the stored state, or null if `state` is no
/// improvement.
Lattice::State* Transitions::relax(const State& state) {
    auto& states = lattice_.states;
    const auto existing = std::find_if(states.begin() + first_state_, states.end(), [&](const State& other) {
        return other.position.node == state.position.node && other.observed_offset == state.observed_offset;
    });
    if (existing == states.end()) return &states.emplace_back(state);
    return state.score < existing->score ? &(*existing = state) : nullptr;
}

/// If this returns a state, the caller adds its route.
Lattice::State* Transitions::relax(const BeamEntry& entry, Lattice::Link link, Position position,
                                   const Candidate& candidate, double score) {
    return relax({now_, position, candidate.position.offset, candidate.is_lawful,
                  entry.score + score + emission_of(candidate), link, entry.state, entry.position.offset,
                  entry.score - beam_.front().score});
}

void Transitions::add_starts(double score) {
    if (score == infinite_score) return;
    for (const Candidate& candidate : run_[now_].candidates)
        if (candidate.is_lawful || allows_violations_)
            relax({now_, candidate.position, candidate.position.offset, candidate.is_lawful,
                   score + emission_of(candidate)});
}

std::uint32_t Transitions::ToPoint::operator()(const Visit& visit) const {
    if (std::exchange(owner->measured_visit_, visit.parent) != visit.parent)
        owner->measured_length_ = owner->length_left_(visit.entry.node);
    const double left = owner->measured_length_;
    return visit.cost.length + left > owner->max_length_
               ? unreachable
               : std::min<double>(owner->min_key_ * left, unreachable);
}

void Transitions::start_search() {
    search_.reset();
    entries_.clear();
    max_length_ = 0;
    measured_visit_ = Visit::none;
    const EndRule& rule = search_.costs().rule();
    for (const BeamEntry& entry : beam_) {
        if (!entry.is_lawful) continue;
        const State& state = state_of(entry);
        const auto key = static_cast<Weight>(
            std::min<double>((entry.score - beam_.front().score) * key_per_score, unreachable));
        start_.options.assign(1, {entry.position, key, delay_at(state)});
        start_.may_be_open = rule.is_open(entry.position.node) &&
                             !rule.is_served_freely({&entry.position, 1}) &&
                             !rule.is_at_public_junction(entry.position);
        search_.add_starts(start_);
        entries_.push_back(&entry);
        max_length_ = std::max(max_length_, 100 * limits_from(state.observation).max_metres());
    }
}

/// Returns the key of the route with the candidate's emission, or infinity if there is no such route.
double Transitions::arrive(const Visit& visit, const Candidate& candidate) {
    const Position position{visit.entry.node, candidate.position.offset};
    if (!candidate.is_lawful || position.offset < visit.entry.offset) return infinite_score;
    const BeamEntry& entry = *entries_[visit.start];
    const Cost last = search_.cost_on(visit, position.offset);
    if (!is_plausible(entry, visit.cost + last)) return infinite_score;
    if (const State* state =
            relax(entry, Lattice::Link::lawful, position, candidate, travel_score(visit.cost + last))) {
        arrivals_.resize(lattice_.states.size() - first_state_);
        arrivals_[state - &lattice_.states[first_state_]] = visit;
    }
    return visit.key + objective_.of(last) + key_per_score * emission_of(candidate);
}

void Transitions::keep_route(State& state, const Visit& last, bool keeps_rivals) {
    const auto add_nodes = [&](const Visit& visit) {
        const std::size_t first = lattice_.nodes.size();
        search_.store().append_nodes(visit, lattice_.nodes);
        return Lattice::Range{first, lattice_.nodes.size()};
    };
    state.route = add_nodes(last);
    if (!keeps_rivals) return;
    state.rivals.first = lattice_.rivals.size();
    search_.store().for_rivals_of(
        last, [&](const Visit& before, const Visit& merge, double key, std::size_t back) {
            if (const double margin = key / key_per_score; margin < 8 + to_metres(merge.cost.length) / 100)
                lattice_.rivals.push_back(
                    {entries_[before.start]->state, add_nodes(before), state.route.end - 1 - back, margin});
        });
    state.rivals.end = lattice_.rivals.size();
}

/// Finds the routes from the whole beam to all candidates with one multi-source search. It must come first.
void Transitions::add_lawful_routes() {
    const auto lawful =
        static_cast<std::size_t>(std::ranges::count(run_[now_].candidates, true, &Candidate::is_lawful));
    if (beam_.empty() || lawful == 0) return;
    start_search();
    const double width = key_per_score * lawful_width();
    double best_key = unreachable;
    // Once every candidate has a state, only the rivals are left to find.
    const auto bound = [&] {
        const bool has_all = lattice_.states.size() - first_state_ >= lawful && !allows_violations_;
        return static_cast<std::uint32_t>(
            std::min<double>(best_key + (has_all ? width / 2 : width), unreachable));
    };
    while (const Visit* visit = search_.next(bound()))
        for (const Candidate& candidate : candidates_on(visit->entry.node))
            best_key = std::min(best_key, arrive(*visit, candidate));

    const double best = best_new_score();
    for (std::size_t at = first_state_; at < lattice_.states.size(); ++at)
        keep_route(lattice_.states[at], arrivals_[at - first_state_],
                   lattice_.states[at].score < best + beam_width / 3);
}

/// They score worse than driving the same distance.
void Transitions::add_standstills() {
    for (const BeamEntry& entry : beam_) {
        const auto [node, offset] = entry.position;
        const State& before = state_of(entry);
        const Length observed_offset = node == before.position.node ? before.observed_offset : offset;
        const double stake = before.stake;
        for (const Candidate& candidate : candidates_on(node)) {
            if (candidate.position.offset >= offset || (!candidate.is_lawful && !allows_violations_))
                continue;
            const double behind = to_metres(offset - candidate.position.offset);
            if (behind > 2 * point().search_radius()) continue;
            const auto [from, to] = std::minmax(observed_offset, candidate.position.offset);
            const Cost drift = graph_.cost_between(node, from, to);
            const double score = 1.2 * travel_score(drift.is_finite() ? drift : Cost{.length = to - from}) +
                                 emission_score(std::max(0.0, behind - point().search_radius()), point());
            if (State* state = relax(entry, Lattice::Link::standstill, entry.position, candidate, score)) {
                state->is_lawful = entry.is_lawful;
                state->stake = stake;
                state->route = {lattice_.nodes.size(), lattice_.nodes.size() + 1};
                lattice_.nodes.push_back(node);
            }
        }
    }
}

ViolationSearch& Transitions::violation_search() {
    return violation_search_ ? *violation_search_ : violation_search_.emplace(search_.costs());
}

void Transitions::add_violations() {
    // Going on with a violation must score just worse than the same route would if it were lawful.
    constexpr double score_of_going_on = 0.1;
    if (beam_.empty()) return;
    const double stake = violation_score();
    const auto price_for = [&](const BeamEntry& entry) {
        return state_of(entry).stake > 0 ? score_of_going_on : stake;
    };
    const double worst = best_new_score() + beam_width;
    std::vector<ViolationSearch::Start> starts;
    for (const BeamEntry& entry : beam_) {
        const State& state = state_of(entry);
        const double metres = std::clamp(metres_per_score * (worst + state.stake - entry.score), 0.0,
                                         limits_from(state.observation).max_metres());
        starts.push_back({entry.position,
                          key_per_score * (entry.score + price_for(entry) - beam_.front().score),
                          static_cast<Length>(std::min<double>(100 * metres, unreachable)), delay_at(state)});
    }
    ViolationSearch& search = violation_search();
    for (const ViolationSearch::Reach& entered : search.run(starts, length_left_))
        for (const Candidate& candidate : candidates_on(entered.end.node)) {
            if (candidate.position.offset < entered.end.offset) continue;
            const ViolationSearch::Reach reach = search.onward(entered, candidate.position.offset);
            const BeamEntry& entry = beam_[reach.start];
            if (!reach.violates || !is_plausible(entry, reach.cost)) continue;
            const double score =
                price_for(entry) + travel_score(reach.cost) + reach.surcharge / key_per_score;
            const double paid = state_of(entry).stake;
            if (State* state = relax(entry, Lattice::Link::violation, reach.end, candidate, score)) {
                state->stake = paid > 0 ? paid : stake;
                state->route.first = lattice_.nodes.size();
                search.append_nodes(reach, lattice_.nodes);
                state->route.end = lattice_.nodes.size();
            }
        }
}

void Transitions::add_gaps() {
    for (const BeamEntry& entry : beam_) {
        const double score = gap_score(state_of(entry).observation);
        if (entry.score + score > best_new_score() + beam_width) continue;
        for (const Candidate& candidate : run_[now_].candidates)
            relax(entry, Lattice::Link::gap, candidate.position, candidate, score);
    }
}

std::optional<Violation> Transitions::add_up(const State& state, Path& path) {
    if (state.link == Lattice::Link::lawful || (state.link == Lattice::Link::standstill && state.is_lawful)) {
        Costing{graph_}.add_up(path);
        if (path.cost.is_finite()) return std::nullopt;
        path.cost = {};
    }
    return violation_search().add_up(path, delay_at(lattice_.states[state.parent]));
}

}  // namespace sidestep
