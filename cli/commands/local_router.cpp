#include "cli/commands/local_router.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "cli/console/dataset_files.hpp"
#include "core/util/utf8.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/api/request/rule_options.hpp"
#include "router/api/request/stops.hpp"
#include "router/search/top/core_cache.hpp"

namespace sidestep {
namespace {

Request request_of(const RoutingArguments& arguments, ServedVehicle vehicle, const RequestLimits& limits) {
    std::vector<Option> declared{discourage_option, avoid_area_option};
    declared.insert(declared.end(), rule_options().begin(), rule_options().end());
    declared.insert(declared.end(), stop_options().begin(), stop_options().end());
    Options given;
    for (const auto& [name, values] : arguments.options)
        for (const std::string& value : values)
            given.add(*std::ranges::find(declared, name, &Option::name), value);
    return {read_base_parameters(given, vehicle, Deadline::never()), limits, Format::geojson, {}, given};
}

}  // namespace

LocalRouter::LocalRouter(const RoutingArguments& arguments, Use use, Progress& progress)
    : engines_{std::make_shared<const Engine>(
          open_with_quick_check(arguments.dataset),
          use == Use::once ? EngineOptions{.cache_bytes = 0} : EngineOptions{})},
      request_{request_of(arguments, choose_vehicle(engines_, arguments.vehicle), limits_)},
      penalties_{read_penalties(request_)} {
    for (const Warning& warning : request_.warnings) progress.warn(warning.message);
    if (use == Use::once) return;
    CoreCache& cores = request_.engine.cores();
    cores.request({request_.rules.through}, true);
    if (!penalties_.discouraged.empty() && penalties_.areas.empty())
        cores.request({request_.rules.through, penalties_.discouraged}, true);
    cores.wait_until_idle();
}

void fail_with(const RequestError& error) {
    const std::string message = valid_utf8(error.what());
    if (error.code.starts_with("Invalid")) throw UsageError{"{}: {}", error.code, message};
    throw Error{"{}: {}", error.code, message};
}

void append_cost_cells(std::string& out, const Catalog& catalog, Cost cost) {
    const auto append = [&](double number) {
        if (!cost.is_finite()) return;
        const long long tenths = std::llrint(number * 10);
        const fmt::format_int whole{tenths / 10};
        out.append(whole.data(), whole.size()).append(1, '.').append(1, static_cast<char>('0' + tenths % 10));
    };
    append(catalog.to_seconds(cost.duration));
    out += ',';
    append(to_metres(cost.length));
}

void print_piece(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
        throw Error{"cannot write the result: {}", std::strerror(errno)};
}

}  // namespace sidestep
