#include "core/graph/catalog.hpp"

#include <algorithm>

namespace sidestep {
namespace {

template <class Item, class Predicate>
std::optional<std::size_t> position_where(const std::vector<Item>& items, Predicate matches) {
    const auto found = std::find_if(items.begin(), items.end(), matches);
    if (found == items.end()) return std::nullopt;
    return found - items.begin();
}

}  // namespace

Flags Vehicle::flags_of(const LabelChoice& labels) const {
    Flags flags;
    for (std::size_t label = 0; label < label_flags.size(); ++label)
        if (labels[label]) flags |= label_flags[label];
    return flags;
}

std::optional<std::size_t> Catalog::find_label(std::string_view name) const {
    return position_where(labels, [&](const LabelName& label) { return label.name == name; });
}

std::optional<std::size_t> Catalog::find_vehicle(std::string_view name) const {
    return position_where(vehicles, [&](const Vehicle& vehicle) {
        return vehicle.name == name || std::ranges::count(vehicle.aliases, name) > 0;
    });
}

}  // namespace sidestep
