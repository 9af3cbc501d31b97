#include "extractor/connectivity/connectivity.hpp"

#include <tbb/parallel_for_each.h>

#include <map>
#include <optional>
#include <utility>

#include "core/graph/connectivity_palette.hpp"
#include "core/util/packer.hpp"
#include "extractor/connectivity/strong_components.hpp"

namespace sidestep {
namespace {

constexpr std::uint64_t large_component_nodes = 1000;
constexpr std::uint64_t main_part_nodes = 50'000;

struct ComponentSize {
    std::uint64_t nodes = 0;
    std::uint64_t length = 0;

    /// No turn leads from a node to itself, so a cycle needs two nodes.
    bool has_cycle() const { return nodes > 1; }
};

/// The condensation of a graph under the strictest filter: each strongly connected component becomes one
/// node, and all closed directions become node 0. It is small, and each vehicle's components are unions of
/// its nodes.
struct Condensation {
    Condensation(const Graph& full, const Filter& strictest) : node_for(full.nodes.size()) {
        const StrongComponents shared{full, strictest};
        Packer<NodeAttributes> nodes;
        Packer<ItemRange> ranges;
        GrowingArray<Turn> turns;
        Packer<ComponentSize> packed_sizes;
        std::optional<std::uint32_t> component;
        LabelsId labels{};
        ComponentSize size;
        std::size_t first_turn = 0;
        const auto end_component = [&] {
            nodes.push_back({0, labels});
            ranges.push_back({first_turn, turns.size() - first_turn});
            first_turn = turns.size();
            packed_sizes.push_back(std::exchange(size, {}));
        };
        for (const NodeId node : shared.order()) {
            if (!full[node].cost.is_finite()) continue;
            if (std::exchange(component, shared.of(index(node))) != shared.of(index(node))) {
                end_component();
                labels = full[node].labels;
            }
            node_for[index(node)] = id_at<NodeId>(nodes.size());
            ++size.nodes;
            size.length += full[node].cost.length;
            for (const Turn turn : full.turns_from(node))
                if (shared.of(index(turn.to)) != component) turns.push_back(turn);
        }
        end_component();
        for (Turn& turn : turns) turn.to = node_for[index(turn.to)];
        sizes = std::move(packed_sizes).finish();
        graph.nodes = std::move(nodes).finish();
        graph.turn_ranges = std::move(ranges).finish();
        graph.turns = pack(turns);
        graph.turn_costs = full.turn_costs;
        graph.label_sets = full.label_sets;
    }

    std::vector<ComponentSize> sizes_of(const StrongComponents& components) const {
        std::vector<ComponentSize> sums(components.count());
        for (std::size_t node = 0; node < sizes.size(); ++node) {
            sums[components.of(node)].nodes += sizes[node].nodes;
            sums[components.of(node)].length += sizes[node].length;
        }
        return sums;
    }

    /// For each node of the full graph, the condensed node that contains it.
    std::vector<NodeId> node_for;
    Graph graph;
    PackedArray<ComponentSize> sizes;
};

/// The filter that permits only what every preset may drive through.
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

std::vector<bool> nodes_of_large_components(const Condensation& condensed,
                                            const StrongComponents& components) {
    const std::vector<ComponentSize> sizes = condensed.sizes_of(components);
    std::uint64_t longest = 0;
    for (const ComponentSize& component : sizes)
        if (component.has_cycle()) longest = std::max(longest, component.length);
    std::vector<bool> chosen(condensed.sizes.size());
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const ComponentSize& component = sizes[components.of(node)];
        chosen[node] = component.has_cycle() &&
                       (component.nodes >= large_component_nodes || 2 * component.length >= longest);
    }
    return chosen;
}

std::vector<bool> nodes_of_main_parts(const Condensation& condensed, const StrongComponents& components,
                                      const StrongComponents& parts) {
    const std::vector<ComponentSize> sizes = condensed.sizes_of(parts);
    std::vector<const ComponentSize*> longest(components.count());
    std::vector<bool> chosen(condensed.sizes.size());
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const ComponentSize& part = sizes[parts.of(node)];
        const ComponentSize*& best = longest[components.of(node)];
        if (part.has_cycle() && (best == nullptr || part.length > best->length)) best = &part;
    }
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        const ComponentSize& part = sizes[parts.of(node)];
        chosen[node] = &part == longest[components.of(node)] || part.nodes >= main_part_nodes;
    }
    return chosen;
}

/// Marks the nodes that connect with a main part only over roads that are open just at a route's ends.
void mark_gated(const StrongComponents& ends, const StrongComponents& through,
                const std::vector<bool>& main_parts, std::vector<Connectivity>& connectivity) {
    const std::vector<bool> leaves = ends.leading_to(main_parts);
    const std::vector<bool> leaves_freely = through.leading_to(main_parts);
    const std::vector<bool> arrives = ends.reached_from(main_parts);
    const std::vector<bool> arrives_freely = through.reached_from(main_parts);
    for (std::size_t node = 0; node < connectivity.size(); ++node) {
        if (leaves[node] && !leaves_freely[node]) connectivity[node].leaves_by_gate = 1;
        if (arrives[node] && !arrives_freely[node]) connectivity[node].arrives_by_gate = 1;
    }
}

std::vector<Connectivity> connectivity_of_vehicle(const Condensation& condensed, const Catalog& catalog,
                                                  std::size_t vehicle) {
    const Rules sized{catalog, vehicle};
    const Rules sizeless{catalog, vehicle, {}, {}, {}};
    const StrongComponents components{condensed.graph, sizeless.ends};
    const std::vector<bool> large = nodes_of_large_components(condensed, components);
    const std::vector<bool> leaves = components.leading_to(large);
    const std::vector<bool> arrives = components.reached_from(large);
    std::vector<Connectivity> connectivity(leaves.size());
    for (std::size_t node = 0; node < connectivity.size(); ++node)
        connectivity[node] = {.leaves = leaves[node], .arrives = arrives[node]};

    const StrongComponents parts{condensed.graph, sized.through};
    const std::vector<bool> main_parts = nodes_of_main_parts(condensed, components, parts);
    mark_gated({condensed.graph, sized.ends}, parts, main_parts, connectivity);
    // A request may give a smaller size than the preset's, and so reach gates that the preset cannot.
    if (sized.size != sizeless.size)
        mark_gated(components, {condensed.graph, sizeless.through}, main_parts, connectivity);
    return connectivity;
}

/// Whether a vehicle's filters permit each of the graph's label sets. Vehicles with equal results have equal
/// connectivity.
std::vector<bool> permissions_of_vehicle(const Graph& graph, const Catalog& catalog, std::size_t vehicle) {
    std::vector<bool> permissions;
    for (const Rules& rules : {Rules{catalog, vehicle}, Rules{catalog, vehicle, {}, {}, {}}})
        for (const Labels& labels : graph.label_sets)
            permissions.insert(permissions.end(),
                               {rules.through.permits(labels), rules.ends.permits(labels)});
    return permissions;
}

}  // namespace

void compute_connectivity(const Graph& graph, const Catalog& catalog, GraphData& data) {
    const Condensation condensed{graph, strictest_filter(catalog)};
    std::map<std::vector<bool>, std::vector<std::size_t>> alike;
    for (std::size_t vehicle = 0; vehicle < catalog.vehicles.size(); ++vehicle)
        alike[permissions_of_vehicle(graph, catalog, vehicle)].push_back(vehicle);

    std::vector<std::vector<Connectivity>> found(catalog.vehicles.size());
    tbb::parallel_for_each(alike, [&](const auto& group) {
        const std::vector<Connectivity> shared =
            connectivity_of_vehicle(condensed, catalog, group.second.front());
        for (const std::size_t vehicle : group.second) found[vehicle] = shared;
    });

    ConnectivityPalette palette;
    std::vector<std::uint32_t> offsets(condensed.sizes.size());
    std::vector<Connectivity> by_vehicle(found.size());
    for (std::size_t node = 0; node < offsets.size(); ++node) {
        for (std::size_t vehicle = 0; vehicle < found.size(); ++vehicle)
            by_vehicle[vehicle] = found[vehicle][node];
        offsets[node] = palette.intern(by_vehicle);
    }
    Packer<std::uint32_t> connectivity;
    for (const NodeId node : condensed.node_for) connectivity.push_back(offsets[index(node)]);
    data.connectivity = std::move(connectivity).finish();
    data.connectivity_palette = palette.entries();
}

}  // namespace sidestep
