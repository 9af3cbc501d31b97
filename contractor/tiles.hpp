#pragma once

#include "contractor/contract.hpp"
#include "contractor/hierarchy_builder.hpp"
#include "contractor/overlay.hpp"

namespace sidestep {

/// The graph that the tiles leave, and the first round that none of them used.
struct TileRemainder {
    Overlay overlay;
    Round next_round = 0;
};

/// Contracts the unimportant nodes inside each tile, several tiles at a time, and hands them to `builder`.
/// Calls `report` with the share of the tiles that is done. A graph of one tile is returned whole.
///
/// An arc belongs to the tile of its tail, and the head of an arc between two tiles is pinned in both.
/// Witness searches stay within the tile, which can add a shortcut but never loses a route.
TileRemainder contract_tiles(const GraphSource& source, const ContractOptions& options,
                             HierarchyBuilder& builder, const std::function<void(double)>& report);

}  // namespace sidestep
