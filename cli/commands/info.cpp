#include <fmt/ranges.h>

#include "base/util/strings.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console/values.hpp"

namespace sidestep {
namespace {

void print_fact(std::string_view name, std::string_view value) {
    fmt::print("{:<11} {}\n", name, text::escape_controls(value));
}

void print_summary(const DatasetInfo& dataset) {
    const Catalog& catalog = dataset.catalog;
    const Box& bounds = catalog.bounds;
    const auto age = std::filesystem::file_time_type::clock::now() - dataset.written_at;
    print_fact("Dataset", fmt::format("{}, {}, written {} ago", dataset.folder.string(),
                                      size_text(dataset.bytes), time_text(age)));
    print_fact("Map",
               catalog.map_name + (catalog.map_timestamp.empty() ? "" : " of " + catalog.map_timestamp));
    print_fact("Profile", catalog.profile);
    print_fact("Bounds", fmt::format("{},{} to {},{}", bounds.min.lon(), bounds.min.lat(), bounds.max.lon(),
                                     bounds.max.lat()));
    print_fact("Graph",
               fmt::format("{} roads, {} points, {} nodes, {} turns", count_text(dataset.roads),
                           count_text(dataset.points), count_text(dataset.nodes), count_text(dataset.turns)));
    print_fact("Hierarchy",
               dataset.metrics.empty()
                   ? "none yet; run sidestep contract " + text::shell_quoted(dataset.folder.string())
                   : fmt::format("{} arcs, a core of {} nodes", count_text(dataset.arcs),
                                 count_text(dataset.core_nodes)));
    if (!dataset.metrics.empty()) print_fact("Metrics", fmt::format("{}", fmt::join(dataset.metrics, ", ")));
    if (dataset.is_calibrated) print_fact("Speeds", "calibrated");
    if (dataset.traffic_segments > 0)
        print_fact("Traffic",
                   fmt::format("applied to roads of {} segments", count_text(dataset.traffic_segments)));
    if (dataset.dated_speeds > 0)
        print_fact("Dated traffic",
                   fmt::format("{} rows on directed roads", count_text(dataset.dated_speeds)));
}

void print_vehicles(const Catalog& catalog) {
    fmt::print("\n{:<28} {:<31} Avoids\n", "Vehicle", "Height, width, length, weight");
    for (const Vehicle& vehicle : catalog.vehicles) {
        std::string names = vehicle.name;
        for (const std::string& alias : vehicle.aliases) names += ", " + alias;
        std::vector<std::string_view> avoided;
        for (std::size_t label = 0; label < catalog.labels.size(); ++label)
            if (vehicle.avoids[label]) avoided.emplace_back(catalog.labels[label].name);
        const Size& size = vehicle.size;
        const std::string sizes =
            fmt::format("{} m, {} m, {} m, {} t", size[Dimension::height], size[Dimension::width],
                        size[Dimension::length], size[Dimension::weight]);
        fmt::print("{}\n",
                   text::escape_controls(fmt::format("{:<28} {:<31} {}", names, size == Size{} ? "-" : sizes,
                                                     fmt::join(avoided, ", "))));
    }
}

void print_labels(const DatasetInfo& dataset) {
    const auto print_share = [](std::string_view name, double share, std::string_view description) {
        fmt::print("{:<20} {:>6.2f}%  {}\n", text::escape_controls(name), 100 * share,
                   text::escape_controls(description));
    };
    fmt::print("\n{:<20} {:>7}  Meaning\n", "Label", "Roads");
    const std::vector<LabelName>& labels = dataset.catalog.labels;
    for (std::size_t label = 0; label < labels.size(); ++label)
        print_share(labels[label].name, dataset.label_shares[label], labels[label].description);
    for (const Dimension dimension : dimensions)
        print_share(fmt::format("{}=", name_of(dimension)), dataset.limit_shares[index(dimension)],
                    "Has such a limit");
}

}  // namespace

void InfoCommand::run() const {
    const DatasetInfo info = inspect_dataset(dataset);
    print_summary(info);
    print_vehicles(info.catalog);
    print_labels(info);
    fmt::print("\nMap data from OpenStreetMap is © OpenStreetMap contributors, under the ODbL.\n");
}

}  // namespace sidestep
