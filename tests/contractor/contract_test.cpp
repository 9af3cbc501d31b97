#include <doctest/doctest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "contractor/contract.hpp"
#include "core/hierarchy/hierarchy_check.hpp"
#include "core/util/error.hpp"
#include "tests/contractor/small_graphs.hpp"

namespace sidestep {
namespace {

constexpr GraphShape full_of_ties{.nodes = 3000, .arcs = 7000, .lightest = 0, .heaviest = 3};

bool have_same_bytes(const HierarchyData& a, const HierarchyData& b) {
    bool same = true;
    HierarchyData::each(
        [&](const char*, const auto& one, const auto& other) {
            same = same && std::ranges::equal(std::as_bytes(std::span{one}), std::as_bytes(std::span{other}));
        },
        a, b);
    return same;
}

TEST_CASE("the hierarchy is the same for any number of threads") {
    const tbb::global_control more_than_cores{tbb::global_control::max_allowed_parallelism, 5};
    const auto on = [](int threads) {
        return tbb::task_arena{threads}.execute([] { return contract(random_graph(1, full_of_ties)); });
    };
    const HierarchyData alone = on(1);
    CHECK(have_same_bytes(alone, on(2)));
    CHECK(have_same_bytes(alone, on(5)));
}

TEST_CASE("a degree limit leaves a core that is at least that dense") {
    constexpr GraphShape dense{.nodes = full_of_ties.nodes, .arcs = 12'000, .lightest = 1, .heaviest = 100};
    const HierarchyData data = contract(random_graph(2, dense), {.degree_limit = 6});
    const Hierarchy hierarchy = view_of(data);
    REQUIRE(hierarchy.core_size() > 0);
    CHECK(hierarchy.core_size() < full_of_ties.nodes / 2);
    const std::uint64_t core_arcs =
        (hierarchy.arcs.size() - hierarchy.ranges[hierarchy.first_core_rank()].first) / 2;
    CHECK(core_arcs >= 6 * hierarchy.core_size());
    CHECK_NOTHROW(check_invariants(hierarchy, full_of_ties.nodes));

    SUBCASE("and a fixed order leaves the same one") {
        const HierarchyData again = contract(
            random_graph(2, dense),
            {.degree_limit = 0, .fixed_order = data.order, .fixed_core_start = hierarchy.first_core_rank()});
        CHECK(std::ranges::equal(view_of(again).node_at_rank.last(hierarchy.core_size()),
                                 hierarchy.node_at_rank.last(hierarchy.core_size())));
        CHECK(again.core_start == data.core_start);
    }
}

TEST_CASE("graphs with no nodes or no arcs contract") {
    for (const std::uint32_t nodes : {0, 3}) {
        const HierarchyData data = contract({.node_count = nodes});
        CHECK(data.arcs.empty());
        CHECK_NOTHROW(check_invariants(view_of(data), nodes));
    }
}

TEST_CASE("weights too large to add give no shortcut, and do not wrap round") {
    const HierarchyData data = contract(
        random_graph(3, {.nodes = 50, .arcs = 200, .lightest = unreachable / 3, .heaviest = unreachable}));
    CHECK_NOTHROW(check_invariants(view_of(data), 50));
    CHECK(std::ranges::all_of(data.arcs, [](const Arc& arc) { return arc.weight >= unreachable / 3; }));
}

TEST_CASE("a cancelled contraction stops") {
    Deadline deadline;
    deadline.cancel();
    CHECK_THROWS_AS(contract(random_graph(4, full_of_ties), {.deadline = deadline}), Interrupted);
}

TEST_CASE("the check of invariants finds each kind of damage") {
    HierarchyData data =
        contract(random_graph(5, {.nodes = 100, .arcs = 300, .lightest = 1, .heaviest = 100}));
    const auto shortcut = std::ranges::find_if(data.children,
                                               [](ShortcutChildren children) {
                                                   return children.middle != ShortcutChildren::no_middle;
                                               }) -
                          data.children.begin();
    SUBCASE("weight") { ++data.arcs[shortcut].weight; }
    SUBCASE("length") { ++data.secondary_weights[shortcut].length; }
    SUBCASE("head") { data.arcs[shortcut].other = 100; }
    SUBCASE("child") { data.children[shortcut].first = 5000; }
    SUBCASE("rank") { data.ranks[0] = data.ranks[1]; }
    SUBCASE("range") { data.ranges[7].first = 1'000'000; }
    CHECK_THROWS_AS(check_invariants(view_of(data), 100), Error);
}

}  // namespace
}  // namespace sidestep
