#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/console/dataset_files.hpp"
#include "core/util/utf8.hpp"
#include "router/api/reply/route_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/api/request/rule_options.hpp"
#include "router/api/request/stops.hpp"
#include "router/service/route_service.hpp"

namespace sidestep {
namespace {

/// Checks the shape of each point, and joins them as `read_coordinates` expects.
std::string join_route_points(std::vector<std::string> words) {
    if (words.size() < 2) throw UsageError{"a route needs two points or more, each LON,LAT"};
    std::string joined;
    for (std::string& word : words) {
        std::erase(word, ' ');
        if (std::ranges::count(word, ',') != 1)
            throw UsageError{"'{}' is not LON,LAT, such as -8.6109,41.1496", word};
        joined.append(joined.empty() ? "" : ";").append(word);
    }
    return joined;
}

/// The flags take the same values as the options of HTTP, so the same code reads them.
Options options_of(const RouteCommand& command) {
    std::vector<Option> declared{discourage_option, avoid_area_option};
    declared.insert(declared.end(), rule_options().begin(), rule_options().end());
    declared.insert(declared.end(), stop_options().begin(), stop_options().end());
    Options options;
    for (const auto& [name, values] : command.options)
        for (const std::string& value : values)
            options.add(*std::ranges::find(declared, name, &Option::name), value);
    return options;
}

}  // namespace

void RouteCommand::run() const try {
    const std::string coordinates = join_route_points(points);
    const std::vector engines{
        std::make_shared<const Engine>(open_with_quick_check(dataset), EngineOptions{.cache_bytes = 0})};
    const RequestLimits limits;
    const Options given = options_of(*this);
    Request request{read_base_parameters(given, choose_vehicle(engines, vehicle), Deadline::never()),
                    limits,
                    Format::geojson,
                    {},
                    given};
    request.stops = read_stops(read_coordinates(coordinates, limits.waypoints), request, limits.waypoints);
    const auto routes = route_service(request, {.penalties = read_penalties(request)});

    std::vector<std::size_t> leg_ends(request.stops.size());
    std::iota(leg_ends.begin(), leg_ends.end(), 0);
    Reply reply;
    {
        RouteWriter json{request, reply};
        write_routes(json, request.format, routes, leg_ends);
    }
    fmt::print("{}\n", reply.body);
} catch (const RequestError& error) {
    const std::string message = valid_utf8(error.what());
    if (error.code.starts_with("Invalid")) throw UsageError{"{}: {}", error.code, message};
    throw Error{"{}: {}", error.code, message};
}

}  // namespace sidestep
