#include "router/search/route/a_star.hpp"

#include <bit>
#include <exception>

#include "router/search/ch/ch_potential.hpp"
#include "router/search/graph/turn_search.hpp"

namespace sidestep {
namespace {

template <class Value>
using DenseMap = PagedMap<Value>;
using AStarStore = VisitTree<DenseMap>;

bool lies_on(const Terminal& terminal, NodeId node) {
    return std::ranges::any_of(terminal.options,
                               [&](const Terminal::Option& option) { return option.position.node == node; });
}

/// Whether closures or timed bans cut off the far terminal: a flood fill from it ends within `max_nodes` and
/// meets no queued visit. The potential ignores both, so without this test A* would search the whole map.
bool is_cut_off(const StepCosts& costs, const AStarStore& store, const Terminal& far, std::size_t max_nodes) {
    using Phase = EndRule::Phase;
    const Query& query = costs.query();
    const EndRule far_rule{query.graph(), query.rules, opposite(costs.rule().direction())};
    // A further visit comes at another time, when a ban may be over. So the fill stops only where none can
    // come.
    const auto has_last_visit = [&](NodeId node) {
        return store.at(node).by_phase[index(Phase::middle)] != Visit::none && !far_rule.is_open(node) &&
               !lies_on(far, node);
    };
    const auto lies_between = [&](NodeId known, NodeId other, Turn turn) {
        return query.rules.ends.permits(
                   join(query.graph().labels_of(turn), query.graph().labels_of(other))) &&
               costs.costing().of(other).is_finite() && !has_last_visit(known);
    };
    SparseMap<bool> between;
    for (const Terminal::Option& option : far.options) between[index(option.position.node)] = true;
    return flood_fill(query, far_rule.direction(), between, max_nodes, lies_between) &&
           std::ranges::none_of(store.visits(), [&](const Visit& visit) {
               return visit.is_queued &&
                      (visit.phase == Phase::near_end || between.find(index(visit.entry.node)) != nullptr);
           });
}

/// The best path so far: the visit of its last node, and the option of the far terminal that it ends at.
struct Finish {
    Weight weight;
    std::optional<Visit> visit;
    std::uint32_t option = 0;

    void improve(auto& search, const Visit& here, const Terminal& far) {
        const Query& query = search.costs().query();
        const bool is_forward = direction_of_time(query) == Direction::forward;
        for (std::uint32_t number = 0; number < far.options.size(); ++number) {
            const auto [node, offset] = far.options[number].position;
            if (node != here.entry.node ||
                (is_forward ? offset < here.entry.offset : offset > here.entry.offset))
                continue;
            const bool may_use_road = here.phase == EndRule::Phase::near_end || far.may_be_open ||
                                      query.rules.through.permits(query.graph().labels_of(node));
            if (offset != here.entry.offset && !may_use_road) continue;
            const Weight total = add_weights(add_weights(here.key, far.options[number].initial_weight),
                                             search.cost_on(here, offset).weight);
            if (total < weight) *this = {total, here, number};
        }
    }
};

}  // namespace

/// The state that a thread reuses between searches, since allocating it takes time in proportion to the
/// graph.
struct AStar::Workspace {
    EndSearch far_end;
    ChPotential potential;
    AStarStore store;
};

std::unique_ptr<AStar::Workspace>& AStar::spare_of_this_thread() {
    thread_local std::unique_ptr<Workspace> spare;
    return spare;
}

AStar::AStar(const Query& query, const FilteredHierarchy& hierarchy, const Terminal& far)
    : query_{query}, far_{far}, space_{std::move(spare_of_this_thread())} {
    if (!space_) space_ = std::make_unique<Workspace>();
    const Direction from_far = opposite(direction_of_time(query));
    space_->far_end.run(Costing{query.graph(), query.penalties}, query.rules, far, from_far, query.deadline);
    space_->potential.reset(hierarchy, space_->far_end.sources(), from_far, query.deadline);
}

/// The workspace is kept unless a search made it large or was interrupted.
AStar::~AStar() {
    constexpr std::size_t max_kept_visits = 1 << 18;
    if (std::uncaught_exceptions() == 0 && space_->store.visits().capacity() <= max_kept_visits)
        spare_of_this_thread() = std::move(space_);
}

AStar::Result AStar::find(const Terminal& near, Weight bound, std::size_t max_steps) {
    const Graph& graph = query_.graph();
    const bool is_forward = direction_of_time(query_) == Direction::forward;
    const Terminal& source = is_forward ? near : far_;
    const Terminal& target = is_forward ? far_ : near;
    const auto potential = [&](const Visit& visit) -> Weight {
        const NodeId node = visit.entry.node;
        // The hierarchy cannot leave roads that are open only at the near end, so it gives no bound there.
        if (visit.phase == EndRule::Phase::near_end || lies_on(far_, node)) return 0;
        // The hierarchy measures to the start of a node, and a backward search enters it at its end.
        return add_weights(space_->potential(node), is_forward ? 0 : graph[node].cost.weight);
    };

    TurnSearch search{
        costs_between(query_, source, target), {.per_weight = 1}, std::move(space_->store), potential};
    if (!far_.may_be_open) search.close_far_end();
    search.add_starts(near);
    Finish finish{bound};
    Result result;
    for (std::size_t step = 1; const Visit* visit = search.next(finish.weight); ++step) {
        finish.improve(search, *visit, far_);
        result.has_given_up = step > max_steps;
        if (result.has_given_up) break;
        if (finish.weight == unreachable && step >= 64 && std::has_single_bit(step) &&
            is_cut_off(search.costs(), search.store(), far_, step / 8))
            break;
    }

    if (finish.visit && !result.has_given_up) {
        const std::uint32_t near_option = finish.visit->start;
        FoundPath& best = result.found.emplace(FoundPath{{}, is_forward ? near_option : finish.option});
        best.path.start_offset = source.options[best.option].position.offset;
        best.path.end_offset = target.options[is_forward ? finish.option : near_option].position.offset;
        search.store().append_nodes(*finish.visit, best.path.nodes);
        if (!is_forward) std::ranges::reverse(best.path.nodes);
        search.costs().costing().add_up(best.path);
        search.costs().time(best.path, near.options[near_option].delay);
    }
    space_->store = std::move(search.store());
    return result;
}

}  // namespace sidestep
