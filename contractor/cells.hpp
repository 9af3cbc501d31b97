#pragma once

#include "contractor/contract.hpp"
#include "contractor/hierarchy_builder.hpp"
#include "contractor/overlay.hpp"

namespace sidestep {

/// The overlay that remains once the cells are contracted, and the first round that no cell used.
struct CellRemainder {
    Overlay overlay;
    Round next_round = 0;
};

/// Contracts the unimportant nodes inside each cell, several cells at a time, and hands them to `sink`.
/// Calls `report` with the share of the cells that is done. A graph of one cell is returned whole.
///
/// An arc belongs to the cell of its tail, and the head of an arc between two cells is pinned in both.
/// Witness searches stay within the cell, which can add a shortcut but never loses a route.
CellRemainder contract_cells(const GraphSource& source, const ContractOptions& options, NodeSink& sink,
                             const std::function<void(double)>& report);

}  // namespace sidestep
