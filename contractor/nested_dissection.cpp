#include "contractor/nested_dissection.hpp"

#include <metis.h>

#include <array>
#include <limits>
#include <mutex>
#include <numeric>

#include "core/util/error.hpp"

namespace sidestep {

std::vector<std::uint32_t> nested_dissection(const UndirectedGraph& graph) {
    std::vector<idx_t> first{0};
    std::vector<idx_t> neighbours;
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
        neighbours.insert(neighbours.end(), graph.neighbours_of(vertex).begin(),
                          graph.neighbours_of(vertex).end());
        if (neighbours.size() > std::numeric_limits<idx_t>::max())
            throw Error{"the core has too many arcs to order. Contract with a higher --degree-limit"};
        first.push_back(static_cast<idx_t>(neighbours.size()));
    }
    std::vector<idx_t> order(graph.size());
    std::iota(order.begin(), order.end(), 0);
    if (neighbours.empty()) return {order.begin(), order.end()};

    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    // The best of three separators saves some 5% of every customisation.
    options[METIS_OPTION_NSEPS] = 3;
    std::vector<idx_t> positions(graph.size());
    idx_t top_separator_size = 0;
    // METIS draws from the one `rand` of the process, so two calls at once would not be repeatable.
    static std::mutex mutex;
    const std::lock_guard lock{mutex};
    // `METIS_NodeND` would take over SIGTERM while it runs. This variant, for one processor, does not.
    if (METIS_NodeNDP(static_cast<idx_t>(graph.size()), first.data(), neighbours.data(), nullptr, 1,
                      options.data(), order.data(), positions.data(), &top_separator_size) != METIS_OK)
        throw Error{"METIS could not order the core"};
    return {order.begin(), order.end()};
}

}  // namespace sidestep
