#include <algorithm>
#include <cmath>

#include "router/server/api/description.hpp"

namespace sidestep {
namespace {

void write_count_field(JsonWriter& json, std::string_view name, std::size_t count) {
    json.key(name).raw(std::to_string(count));
}

void write_limit_fields(JsonWriter& json, const RequestLimits& limits) {
    write_count_field(json, "waypoints", limits.waypoints);
    write_count_field(json, "table_cells", limits.table_cells);
    write_count_field(json, "table_points", limits.table_points);
    write_count_field(json, "trip_stops", limits.trip_stops);
    write_count_field(json, "trace_points", limits.trace_points);
    write_count_field(json, "nearest_results", limits.nearest_results);
    write_count_field(json, "area_points", limits.area_points);
    write_count_field(json, "isochrone_minutes", limits.isochrone_minutes);
}

void write_vehicle_fields(JsonWriter& json, const Catalog& catalog, const Vehicle& vehicle) {
    json.key("name").text(vehicle.name);
    json.key("aliases").array(vehicle.aliases, [&](const std::string& alias) { json.text(alias); });
    json.key("avoids").array([&] {
        for (std::size_t label = 0; label < catalog.labels.size(); ++label)
            if (vehicle.avoids[label]) json.text(catalog.labels[label].name);
    });
    json.key("discourages").object([&] {
        for (const auto& [label, factor] : vehicle.discourages)
            json.key(catalog.labels[label].name).number(factor);
    });
    json.key("metric").text(catalog.metrics[vehicle.metric.metric].name);
    json.key("hazmat").boolean(vehicle.load.hazmat.any());
    json.key("trailer").boolean(vehicle.load.has_trailer);
    json.key("size").object([&] {
        for (const Dimension dimension : dimensions)
            json.key(name_of(dimension)).number(vehicle.size[dimension]);
    });
}

void write_speed_file_fields(JsonWriter& json, const SpeedFileStatus& file) {
    json.key("name").text(file.name);
    write_count_field(json, "rows", file.rows);
    write_count_field(json, "matched", file.matched_rows);
    if (file.age) json.key("age").number(std::round(*file.age * 10) / 10);
    json.key("lapsed").boolean(file.has_lapsed);
    if (!file.error.empty()) json.key("error").text(file.error);
}

void write_dataset_fields(JsonWriter& json, const Router& router, std::size_t number,
                          const Deadline& deadline) {
    const DatasetInfo& dataset = router.datasets()[number];
    const Catalog& catalog = dataset.catalog;
    json.key("map").text(catalog.map_name);
    if (!catalog.map_timestamp.empty()) json.key("data_version").text(catalog.map_timestamp);
    json.key("checksum").text(fmt::format("{:016x}", dataset.checksum));
    json.key("profile").text(catalog.profile);
    json.key("mode").text(catalog.mode);
    json.key("bounds").array(std::array{catalog.bounds.min, catalog.bounds.max}, [&](Coordinate corner) {
        json.number(corner.lon());
        json.number(corner.lat());
    });
    json.key("labels").array(catalog.labels, [&](const LabelName& label) {
        json.object([&] {
            json.key("name").text(label.name);
            json.key("description").text(label.description);
            json.key("open_at_ends").boolean(label.open_at_ends);
        });
    });
    json.key("metrics").array(dataset.metrics, [&](const std::string& name) { json.text(name); });
    json.key("vehicles").array(catalog.vehicles, [&](const Vehicle& vehicle) {
        if (const std::size_t chosen = router.dataset_for(vehicle.name);
            chosen == number || router.datasets()[chosen].catalog.map_name != catalog.map_name)
            json.object([&] { write_vehicle_fields(json, catalog, vehicle); });
    });
    json.key("traffic").array(router.speed_files(number), [&](const SpeedFileStatus& file) {
        json.object([&] { write_speed_file_fields(json, file); });
    });
    if (const auto stops = router.example_stops(number, deadline))
        json.key("example").array(*stops, [&](Coordinate stop) { json.coordinate(stop); });
}

}  // namespace

void write_info(std::string& body, const Router& router, const Deadline& deadline) {
    JsonWriter json{body};
    json.object([&] {
        json.key("code").text("Ok");
        json.key("version").text(SIDESTEP_VERSION);
        json.key("attribution").text("© OpenStreetMap contributors");
        json.key("attribution_url").text("https://www.openstreetmap.org/copyright");
        json.key("services").array(all_plugins(), [&](const Plugin& plugin) { json.text(plugin.name); });
        json.key("languages").array(router.language_codes(), [&](std::string_view code) { json.text(code); });
        json.key("limits").object([&] { write_limit_fields(json, router.limits()); });
        json.key("datasets").array(router.datasets(), [&](const DatasetInfo& dataset) {
            json.object(
                [&] { write_dataset_fields(json, router, &dataset - router.datasets().data(), deadline); });
        });
    });
}

}  // namespace sidestep
