#include "router/search/match/viterbi.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/util/sorted.hpp"

namespace sidestep {
namespace {

// Scores are natural logarithms.
constexpr double price_per_score = 1000;
constexpr double outlier_score = 10;
constexpr double turning_round_score = 5;
constexpr double alternative_score = 4.6;
/// Guesses that trail the best by more are given up.
constexpr double beam_score = 30;
constexpr double no_score = std::numeric_limits<double>::infinity();

constexpr std::size_t most_outliers_in_a_row = 5;
constexpr std::size_t most_outliers_at_start = 2;
constexpr double top_metres_per_second = 50;
/// How much longer than the straight line the way between two near points may be.
constexpr double untimed_detour_metres = 2000;
constexpr double timed_detour_metres = 10'000;

/// A guess at where the vehicle was at one sighting, with the best way there.
struct Guess {
    static constexpr std::size_t no_parent = -1;

    std::size_t sighting;
    /// Its node can be a copy, so that a turn ban holds across sightings.
    Position position;
    /// Where noise put the point. A vehicle never backs, so this can lie before `position`.
    Length seen_at;
    double score;
    std::size_t parent = no_parent;
    bool parent_turns_round = false;
    /// The nodes from the parent, in `Viterbi::nodes_`.
    std::size_t first_node = 0;
    std::size_t end_node = 0;
};

/// A guess from which the way may go on, with the score that it has by now.
struct Lead {
    std::size_t guess;
    Position position;
    double score;
    bool turns_round = false;
};

double gaussian_score(double metres, const TracePoint& point) {
    return metres * metres / (2 * point.accuracy * point.accuracy);
}

double score_of_skipping(const Sighting& sighting) {
    return sighting.point->is_required ? no_score : outlier_score + 100 * sighting.support / price_per_score;
}

Length longest_way(const TracePoint& from, const TracePoint& to) {
    const double straight = metres_between(from.stop.location, to.stop.location);
    double detour = std::max(to.time ? timed_detour_metres : untimed_detour_metres, 2 * straight);
    if (to.time) detour = std::min(detour, top_metres_per_second * std::max(1.0, *to.time - *from.time));
    const double metres = straight + detour + from.search_radius() + to.search_radius();
    return static_cast<Length>(std::min<double>(100 * metres, unreachable));
}

class Viterbi {
public:
    Viterbi(const Query& query, std::span<const Sighting> run, BoundedDijkstra::Metric metric)
        : graph_{query.graph()},
          run_{run},
          metric_{metric},
          dijkstra_{query, BoundedDijkstra::Flow::outward, metric} {}

    std::vector<MatchedSighting> find() {
        double score_of_waiting = 0;
        std::size_t best = Guess::no_parent;
        for (now_ = 0; now_ < run_.size() && (now_ == 0 || !leads_.empty()); ++now_) {
            first_guess_ = guesses_.size();
            travel();
            for (const Lead& lead : leads_) stand_still(lead);
            if (now_ <= most_outliers_at_start && now_ + 1 < run_.size()) begin(score_of_waiting);
            score_of_waiting += score_of_skipping(run_[now_]);
            renew_leads();
            const auto has_moved = [&](const Lead& lead) {
                return guesses_[lead.guess].parent != Guess::no_parent;
            };
            if (const auto lead = std::ranges::find_if(leads_, has_moved); lead != leads_.end())
                best = lead->guess;
        }
        return way_to(best);
    }

private:
    using Candidate = Sighting::Candidate;

    const TracePoint& point() const { return *run_[now_].point; }
    const TracePoint& point_of(const Lead& lead) const { return *run_[guesses_[lead.guess].sighting].point; }

    std::span<const Candidate> candidates_on(NodeId node) const {
        return items_with_key(run_[now_].candidates, graph_.original(node),
                              [](const Candidate& one) { return one.position.node; });
    }

    bool is_between_junctions(Position position) const {
        return position.offset > 0 && position.offset < graph_[position.node].cost.length;
    }

    /// Keeps the best guess for each candidate and copy. Null if `guess` is not that.
    Guess* offer(const Guess& guess) {
        const auto rival =
            std::find_if(guesses_.begin() + first_guess_, guesses_.end(), [&](const Guess& other) {
                return other.position.node == guess.position.node && other.seen_at == guess.seen_at;
            });
        if (rival == guesses_.end()) return &guesses_.emplace_back(guess);
        return guess.score < rival->score ? &(*rival = guess) : nullptr;
    }

    void begin(double score) {
        if (score == no_score) return;
        for (const Candidate& candidate : run_[now_].candidates)
            offer({now_, candidate.position, candidate.position.offset,
                   score + gaussian_score(candidate.metres, point())});
    }

    /// If the guess is kept, the caller adds its nodes.
    Guess* offer_step(const Lead& lead, Position position, const Candidate& candidate, double score) {
        return offer({now_, position, candidate.position.offset,
                      lead.score + score + gaussian_score(candidate.metres, point()), lead.guess,
                      lead.turns_round, nodes_.size(), nodes_.size()});
    }

    void travel() {
        if (leads_.empty()) return;
        Cost limit{unreachable, unreachable, 0};
        for (const Lead& lead : leads_)
            limit.length = std::max(limit.length, longest_way(point_of(lead), point()));
        dijkstra_.reset(limit);
        const double base = leads_.front().score;
        for (const Lead& lead : leads_)
            dijkstra_.add_start(lead.position,
                                std::min<double>((lead.score - base) * price_per_score, unreachable));

        double best = no_score;
        while (const BoundedDijkstra::Visit* visit = dijkstra_.next()) {
            if (base + visit->key / price_per_score > best + beam_score) break;
            for (const Candidate& candidate : candidates_on(visit->entry.node))
                best = std::min(best, arrive(*visit, candidate));
        }
    }

    double arrive(const BoundedDijkstra::Visit& visit, const Candidate& candidate) {
        const Position position{visit.entry.node, candidate.position.offset};
        if (position.offset < visit.entry.offset) return no_score;
        const Lead& lead = leads_[visit.start];
        const Cost cost =
            visit.cost + graph_.cost_between(position.node, visit.entry.offset, position.offset);
        if (!cost.is_finite() || cost.length > longest_way(point_of(lead), point())) return no_score;
        Guess* guess = offer_step(lead, position, candidate, metric_.of(cost) / price_per_score);
        if (!guess) return no_score;
        dijkstra_.append_nodes(visit, nodes_);
        guess->end_node = nodes_.size();
        return guess->score;
    }

    /// Explains a point that lies behind the vehicle as noise. That scores worse than driving as far.
    void stand_still(const Lead& lead) {
        const auto [node, offset] = lead.position;
        const Length seen_at = lead.turns_round ? offset : guesses_[lead.guess].seen_at;
        for (const Candidate& candidate : candidates_on(node)) {
            if (candidate.position.offset >= offset) continue;
            const double behind = to_metres(offset - candidate.position.offset);
            if (behind > 2 * point().search_radius()) continue;
            const auto [from, to] = std::minmax(seen_at, candidate.position.offset);
            const double score = 1.2 * metric_.of(graph_.cost_between(node, from, to)) / price_per_score +
                                 gaussian_score(std::max(0.0, behind - point().search_radius()), point());
            if (Guess* guess = offer_step(lead, lead.position, candidate, score)) {
                nodes_.push_back(node);
                guess->end_node = nodes_.size();
            }
        }
    }

    /// Old leads go on by taking this sighting for an outlier. Leaves the best first.
    void renew_leads() {
        for (Lead& lead : leads_) lead.score += score_of_skipping(run_[now_]);
        double best = no_score;
        for (std::size_t at = first_guess_; at < guesses_.size(); ++at) {
            const Guess& guess = guesses_[at];
            best = std::min(best, guess.score);
            leads_.push_back({at, guess.position, guess.score});
            if (const auto back = way_back(guess.position))
                leads_.push_back({at, *back, guess.score + turning_round_score, true});
        }
        std::erase_if(leads_, [&](const Lead& lead) {
            return lead.score == no_score || lead.score > best + beam_score ||
                   now_ - guesses_[lead.guess].sighting > most_outliers_in_a_row;
        });
        std::ranges::stable_sort(leads_, {}, &Lead::score);
    }

    /// A vehicle may turn round between junctions, but only where its trace shows that.
    std::optional<Position> way_back(Position position) const {
        if (!run_[now_].doubles_back || !is_between_junctions(position)) return std::nullopt;
        const NodeId back = reversed(graph_.original(position.node));
        if (candidates_on(back).empty()) return std::nullopt;
        return Position{back, graph_[back].cost.length - position.offset};
    }

    std::size_t alternatives_to(const Guess& chosen) const {
        std::vector<NodeId> nodes{graph_.original(chosen.position.node)};
        for (const Guess& other : items_with_key(guesses_, chosen.sighting, &Guess::sighting)) {
            const NodeId node = graph_.original(other.position.node);
            // A guess at a junction is only the nearest that some other road comes.
            if (is_between_junctions(other.position) && other.score <= chosen.score + alternative_score &&
                std::ranges::find(nodes, node) == nodes.end())
                nodes.push_back(node);
        }
        return nodes.size() - 1;
    }

    std::vector<MatchedSighting> way_to(std::size_t last) const {
        std::vector<MatchedSighting> way;
        for (std::size_t at = last; at != Guess::no_parent; at = guesses_[at].parent) {
            const Guess& guess = guesses_[at];
            Path path{{nodes_.begin() + guess.first_node, nodes_.begin() + guess.end_node},
                      0,
                      guess.position.offset};
            if (guess.parent != Guess::no_parent) {
                const auto [node, offset] = guesses_[guess.parent].position;
                path.start_offset = guess.parent_turns_round ? graph_[node].cost.length - offset : offset;
            }
            way.push_back({guess.sighting, guess.position, std::move(path), alternatives_to(guess)});
        }
        std::ranges::reverse(way);
        return way;
    }

    const Graph& graph_;
    std::span<const Sighting> run_;
    BoundedDijkstra::Metric metric_;
    BoundedDijkstra dijkstra_;
    std::size_t now_ = 0;
    /// Sighting after sighting. Those of the present one begin at `first_guess_`.
    std::vector<Guess> guesses_;
    std::size_t first_guess_ = 0;
    std::vector<NodeId> nodes_;
    std::vector<Lead> leads_;
};

}  // namespace

std::vector<MatchedSighting> likeliest_way(const Query& query, std::span<const Sighting> run,
                                           BoundedDijkstra::Metric metric) {
    return Viterbi{query, run, metric}.find();
}

}  // namespace sidestep
