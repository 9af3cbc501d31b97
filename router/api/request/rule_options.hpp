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

/// Finds a vehicle by name or alias. Of several datasets that have it, the one whose roads come near `places`
/// wins, then one whose profile is named after it, then one whose first vehicle it is, and then the first.
/// `driving` defaults to the first dataset's first vehicle. For an unknown name, throws a `RequestError` that
/// lists the vehicles.
ServedVehicle choose_vehicle(std::span<const std::shared_ptr<const Engine>> engines, std::string_view name,
                             std::span<const Coordinate> places = {});

/// The options that every service takes: avoid, exclude, allow, the load, the metric, the time and the sizes.
std::span<const Option> rule_options();

/// Reads `rule_options`. The stops are left empty.
BaseParameters read_base_parameters(const Options& options, ServedVehicle vehicle, const Deadline& deadline);

/// The index of a label in the catalog, ignoring case. For an unknown name, throws a `RequestError` that
/// lists the labels.
std::size_t read_label(const Option& option, std::string_view name, const Catalog& catalog);

}  // namespace sidestep
