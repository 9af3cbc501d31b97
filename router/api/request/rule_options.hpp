#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "router/api/request/options.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// A vehicle, and the dataset that serves it.
struct ServedVehicle {
    const Engine* engine = nullptr;
    std::size_t number = 0;
};

/// The first dataset that has the vehicle, unless a later one's profile is named after it. `driving` falls
/// back to the very first vehicle. Throws a `RequestError` that lists the known ones.
ServedVehicle choose_vehicle(std::span<const std::shared_ptr<const Engine>> engines, std::string_view name);

/// What every service takes: avoid, exclude, allow and the sizes.
std::span<const Option> rule_options();

/// Reads `rule_options`. The stops are left empty.
BaseParameters read_base_parameters(const Options& options, ServedVehicle vehicle, const Deadline& deadline);

/// Ignores case. Throws a `RequestError` that lists the known ones.
std::size_t read_label(const Option& option, std::string_view name, const Catalog& catalog);

}  // namespace sidestep
