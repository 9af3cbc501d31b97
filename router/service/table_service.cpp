#include "router/service/table_service.hpp"

#include "router/search/table/table.hpp"
#include "router/service/request_penalties.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {

CostTable table_service(const BaseParameters& request, const TableParameters& parameters) {
    const RequestPenalties penalties{request, parameters.penalties};
    std::vector<Waypoint> waypoints = snap_stops(request);
    penalties.move_outside_areas(request, waypoints);
    CostTable table;
    for (const std::size_t row : parameters.sources) table.sources.push_back(waypoints[row]);
    for (const std::size_t column : parameters.destinations) table.destinations.push_back(waypoints[column]);
    table.cells = find_table(request.query(penalties.penalties()), table.sources, table.destinations);
    return table;
}

}  // namespace sidestep
