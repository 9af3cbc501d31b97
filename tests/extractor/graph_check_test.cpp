#include <doctest/doctest.h>

#include <random>

#include "core/graph/graph_check.hpp"
#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

BuiltMap map_to_damage() {
    return extracted(Sketch{R"(
        a b c d
          e f)"}
                         .way("ab", {{"name", "Åby"}})
                         .way("bc", {{"toll", "yes"}})
                         .way("cd", one_way)
                         .way("befc")
                         .restriction("no_straight_on", "ab", "bc", "cd"));
}

std::string fault_after(const BuiltMap& map, const std::function<void(GraphData&)>& damage) {
    GraphData data;
    GraphData::each(
        [](const char*, auto& owned, auto borrowed) { owned.assign(borrowed.begin(), borrowed.end()); }, data,
        map.dataset.graph());
    damage(data);
    return error_from([&] { check_invariants(view_of(data), map.dataset.catalog()); });
}

}  // namespace

TEST_CASE("each kind of damage to a graph is named") {
    const auto map = map_to_damage();
    CHECK(fault_after(map, [](GraphData&) {}) == "no error");
    CHECK(mentions(fault_after(map, [](GraphData& data) { data.string_pool[0] = 'x'; }), "is not UTF-8"));
    CHECK(mentions(fault_after(map, [](GraphData& data) { data.nodes[0].cost.length += 9; }), "not as long"));
    CHECK(mentions(fault_after(map, [](GraphData& data) { ++data.nodes.back().cost.weight; }),
                   "that it copies"));
    CHECK(mentions(fault_after(map, [](GraphData& data) { data.exits[0] = reversed(data.exits[0]); }),
                   "not its own"));
    CHECK(mentions(fault_after(map, [](GraphData& data) { data.turns[0].to = none<NodeId>; }), "to nowhere"));
    CHECK(mentions(fault_after(map, [](GraphData& data) { --data.index_boxes[0].box.max.x; }),
                   "spatial index"));
    const std::size_t node = index(node_along(map, "befc"));
    CHECK(mentions(fault_after(map, [&](GraphData& data) { data.nodes[node].cost.weight = unreachable; }),
                   "closed direction"));
}

TEST_CASE("an array cut short is always found, and random bytes are survived") {
    const auto map = map_to_damage();
    std::mt19937 random{11};
    int found = 0;
    for (int round = 0; round < 1600; ++round) {
        const bool cuts = round < 16;
        const std::string fault = fault_after(map, [&](GraphData& data) {
            int number = 0;
            GraphData::each(
                [&](const char*, auto& array) {
                    if (number++ != round % 16) return;
                    const auto bytes = std::as_writable_bytes(std::span{array});
                    if (cuts) return array.pop_back();
                    bytes[random() % bytes.size()] = static_cast<std::byte>(random());
                },
                data);
        });
        if (cuts) CHECK(fault != "no error");
        found += fault == "no error" ? 0 : 1;
    }
    CHECK(found > 1000);
}

}  // namespace sidestep
