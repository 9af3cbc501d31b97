#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/console/dataset_files.hpp"
#include "cli/console/values.hpp"
#include "core/util/strings.hpp"

namespace sidestep {
namespace {

std::string route_target(const RouteCommand& command) {
    if (command.points.size() < 2) throw UsageError{"a route needs two points or more, each LON,LAT"};
    std::string target = "/route/v1/" + text::percent_encoded(command.vehicle);
    char separator = '/';
    for (std::string point : command.points) {
        std::erase(point, ' ');
        if (std::ranges::count(point, ',') != 1)
            throw UsageError{"'{}' is not LON,LAT, such as -8.6109,41.1496", point};
        target += std::exchange(separator, ';') + text::percent_encoded(point);
    }
    target += ".geojson?overview=full";
    for (const auto& [name, values] : command.options)
        for (const std::string& value : values)
            target += fmt::format("&{}={}", name, text::percent_encoded(value));
    return target;
}

}  // namespace

void RouteCommand::run() const {
    const std::string target = route_target(*this);
    const Api api{
        {std::make_shared<const Engine>(open_with_quick_check(dataset), EngineOptions{.cache_bytes = 0})}};
    Reply reply;
    api.answer({.target = target}, reply);
    if (reply.status == 200) return fmt::print("{}\n", reply.body);

    const std::string message = nlohmann::json::parse(reply.body).value("message", "");
    if (reply.code.starts_with("Invalid")) throw UsageError{"{}: {}", reply.code, message};
    throw Error{"{}: {}", reply.code, message};
}

}  // namespace sidestep
