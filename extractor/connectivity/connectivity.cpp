#include "extractor/connectivity/connectivity.hpp"

#include <tbb/parallel_for_each.h>

#include <map>
#include <optional>
#include <utility>

#include "extractor/connectivity/strong_components.hpp"

namespace sidestep {
namespace {

constexpr std::uint64_t nodes_of_no_scrap = 1000;
constexpr std::uint64_t nodes_of_any_main_part = 50'000;

struct Bulk {
    std::uint64_t nodes = 0;
    std::uint64_t length = 0;

    /// Said of a component. No turn leads from a node to itself.
    bool has_cycle() const { return nodes > 1; }
};

/// The graph with each component that all vehicles share drawn together into one node, and all closed
/// directions into node 0. Little is left, and each vehicle's components are unions of these.
struct Skeleton {
    Skeleton(const Graph& full, const Filter& strictest) : node_for(full.nodes.size()), bulks(1) {
        const StrongComponents shared{full, strictest};
        data.nodes.resize(1);
        data.first_turn.resize(2);
        std::optional<std::uint32_t> component;
        for (const NodeId node : shared.order()) {
            if (!full[node].cost.is_finite()) continue;
            if (std::exchange(component, shared.of(index(node))) != shared.of(index(node))) {
                data.nodes.push_back(full[node]);
                data.first_turn.emplace_back();
                bulks.emplace_back();
            }
            node_for[index(node)] = id_at<NodeId>(bulks.size() - 1);
            ++bulks.back().nodes;
            bulks.back().length += full[node].cost.length;
            for (const Turn turn : full.turns_from(node))
                if (shared.of(index(turn.to)) != component) data.turns.push_back(turn);
            data.first_turn.back() = data.turns.size();
        }
        for (Turn& turn : data.turns) turn.to = node_for[index(turn.to)];
        graph = view_of(data);
        graph.turn_costs = full.turn_costs;
        graph.label_sets = full.label_sets;
    }

    std::vector<Bulk> bulks_of(const StrongComponents& components) const {
        std::vector<Bulk> sums(components.count());
        for (std::size_t node = 0; node < bulks.size(); ++node) {
            sums[components.of(node)].nodes += bulks[node].nodes;
            sums[components.of(node)].length += bulks[node].length;
        }
        return sums;
    }

    /// For each node of the full graph.
    std::vector<NodeId> node_for;
    GraphData data;
    Graph graph;
    std::vector<Bulk> bulks;
};

/// Permits only what every preset may drive through.
Filter strictest_filter(const Catalog& catalog) {
    Flags avoided;
    Size size;
    for (const Vehicle& vehicle : catalog.vehicles) {
        avoided |= vehicle.banned | vehicle.flags_of(vehicle.avoids);
        for (const Dimension dimension : dimensions)
            size[dimension] = std::max(size[dimension], vehicle.size[dimension]);
    }
    return {avoided, size};
}

std::vector<bool> nodes_off_scraps(const Skeleton& skeleton, const StrongComponents& pieces) {
    const std::vector<Bulk> bulks = skeleton.bulks_of(pieces);
    std::uint64_t longest = 0;
    for (const Bulk& piece : bulks)
        if (piece.has_cycle()) longest = std::max(longest, piece.length);
    std::vector<bool> chosen(skeleton.bulks.size());
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const Bulk& piece = bulks[pieces.of(node)];
        chosen[node] = piece.has_cycle() && (piece.nodes >= nodes_of_no_scrap || 2 * piece.length >= longest);
    }
    return chosen;
}

std::vector<bool> nodes_of_main_parts(const Skeleton& skeleton, const StrongComponents& pieces,
                                      const StrongComponents& parts) {
    const std::vector<Bulk> bulks = skeleton.bulks_of(parts);
    std::vector<const Bulk*> longest(pieces.count());
    std::vector<bool> chosen(skeleton.bulks.size());
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const Bulk& part = bulks[parts.of(node)];
        const Bulk*& best = longest[pieces.of(node)];
        if (part.has_cycle() && (best == nullptr || part.length > best->length)) best = &part;
    }
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const Bulk& part = bulks[parts.of(node)];
        chosen[node] = &part == longest[pieces.of(node)] || part.nodes >= nodes_of_any_main_part;
    }
    return chosen;
}

void mark_gated(const StrongComponents& ends, const StrongComponents& through,
                const std::vector<bool>& main_parts, std::vector<Connectivity>& reaches) {
    const std::vector<bool> leaves = ends.leading_to(main_parts);
    const std::vector<bool> leaves_freely = through.leading_to(main_parts);
    const std::vector<bool> arrives = ends.reached_from(main_parts);
    const std::vector<bool> arrives_freely = through.reached_from(main_parts);
    for (std::size_t node = 0; node < reaches.size(); ++node) {
        if (leaves[node] && !leaves_freely[node]) reaches[node].leaves_by_gate = 1;
        if (arrives[node] && !arrives_freely[node]) reaches[node].arrives_by_gate = 1;
    }
}

std::vector<Connectivity> reaches_of_vehicle(const Skeleton& skeleton, const Catalog& catalog,
                                             std::size_t vehicle) {
    const Rules sized{catalog, vehicle};
    const Rules sizeless{catalog, vehicle, {}, {}, {}};
    const StrongComponents pieces{skeleton.graph, sizeless.ends};
    const std::vector<bool> off_scraps = nodes_off_scraps(skeleton, pieces);
    const std::vector<bool> leaves = pieces.leading_to(off_scraps);
    const std::vector<bool> arrives = pieces.reached_from(off_scraps);
    std::vector<Connectivity> reaches(leaves.size());
    for (std::size_t node = 0; node < reaches.size(); ++node)
        reaches[node] = {.leaves = leaves[node], .arrives = arrives[node]};

    const StrongComponents parts{skeleton.graph, sized.through};
    const std::vector<bool> main_parts = nodes_of_main_parts(skeleton, pieces, parts);
    mark_gated({skeleton.graph, sized.ends}, parts, main_parts, reaches);
    // A request may give a smaller size, and so come upon gates that the preset never gets to.
    if (sized.size != sizeless.size)
        mark_gated(pieces, {skeleton.graph, sizeless.through}, main_parts, reaches);
    return reaches;
}

/// Equal for vehicles whose rules come to the same on this graph.
std::vector<bool> verdicts_of_vehicle(const Graph& graph, const Catalog& catalog, std::size_t vehicle) {
    std::vector<bool> verdicts;
    for (const Rules& rules : {Rules{catalog, vehicle}, Rules{catalog, vehicle, {}, {}, {}}})
        for (const Labels& labels : graph.label_sets)
            verdicts.insert(verdicts.end(), {rules.through.permits(labels), rules.ends.permits(labels)});
    return verdicts;
}

}  // namespace

std::vector<Connectivity> find_reaches(const Graph& graph, const Catalog& catalog) {
    const Skeleton skeleton{graph, strictest_filter(catalog)};
    std::map<std::vector<bool>, std::vector<std::size_t>> alike;
    for (std::size_t vehicle = 0; vehicle < catalog.vehicles.size(); ++vehicle)
        alike[verdicts_of_vehicle(graph, catalog, vehicle)].push_back(vehicle);

    std::vector<Connectivity> reaches(catalog.vehicles.size() * graph.nodes.size());
    tbb::parallel_for_each(alike, [&](const auto& group) {
        const std::vector<Connectivity> found = reaches_of_vehicle(skeleton, catalog, group.second.front());
        for (const std::size_t vehicle : group.second)
            for (std::size_t node = 0; node < graph.nodes.size(); ++node)
                reaches[vehicle * graph.nodes.size() + node] = found[index(skeleton.node_for[node])];
    });
    return reaches;
}

}  // namespace sidestep
