#include "dataset/graph/catalog.hpp"

#include <algorithm>

#include "base/util/strings.hpp"
#include "base/util/unicode.hpp"

namespace sidestep {
namespace {

template <class Item, class Predicate>
std::optional<std::size_t> position_where(const std::vector<Item>& items, Predicate matches) {
    const auto found = std::find_if(items.begin(), items.end(), matches);
    if (found == items.end()) return std::nullopt;
    return found - items.begin();
}

}  // namespace

std::string label_name_of(std::string_view typed) {
    std::string name{text::trimmed(folded_text(typed))};
    std::ranges::replace(name, ' ', '_');
    return name;
}

std::string describe(Gap gap) {
    constexpr std::array lacks{"lacks the bans for option trailer",
                               "lacks the bans for option hazmat",
                               "keeps no times, so roads that close at some hours are always avoided",
                               "has no way ids",
                               "has no speed limits",
                               "has no index of names",
                               "has only one metric"};
    return std::string{lacks.at(index(gap))} + ". Extract its map again";
}

Flags Vehicle::flags_of(const LabelChoice& labels) const {
    Flags flags;
    for (std::size_t label = 0; label < label_flags.size(); ++label)
        if (labels[label]) flags |= label_flags[label];
    return flags;
}

MetricChoice Vehicle::under_own_limits(MetricChoice choice, bool has_trailer) const {
    const std::size_t variant = variants[has_trailer ? 1 : 0];
    if (variant == 0 || choice.speeds != metric.speeds) return choice;
    return {choice.metric == choice.speeds ? variant : choice.metric, variant};
}

std::size_t Catalog::time_metric_count() const {
    return std::ranges::count(metrics, false, &Metric::minimises_distance);
}

std::size_t Catalog::base_metric_count() const {
    return time_metric_count() - std::ranges::count(metrics, true, &Metric::is_variant);
}

std::vector<std::string_view> Catalog::metric_names() const {
    std::vector<std::string_view> names;
    for (const Metric& metric : metrics)
        if (!metric.is_variant) names.emplace_back(metric.name);
    return names;
}

std::vector<std::size_t> Catalog::default_metrics() const {
    std::vector<std::size_t> chosen;
    for (std::size_t metric = 0; metric < metrics.size(); ++metric)
        if (metrics[metric].is_default) chosen.push_back(metric);
    return chosen;
}

std::optional<std::size_t> Catalog::find_metric(std::string_view name) const {
    return position_where(metrics, [&](const Metric& metric) { return metric.name == name; });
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
