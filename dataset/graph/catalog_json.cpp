#include <nlohmann/json.hpp>

#include "base/util/error.hpp"
#include "dataset/graph/catalog.hpp"

namespace sidestep {

// Sets are stored as lists of their members, so that the text does not depend on their width.
static void to_json(nlohmann::json& json, const Flags& flags) { json = flags.members(); }

static void from_json(const nlohmann::json& json, Flags& flags) {
    for (const std::size_t bit : json) {
        if (bit >= Flags::capacity) throw Error{"its catalog names flag {}, which does not exist", bit};
        flags.add(bit);
    }
}

static void to_json(nlohmann::json& json, const Vehicle& vehicle) {
    Flags avoids;
    for (std::size_t label = 0; label < max_labels; ++label)
        if (vehicle.avoids[label]) avoids.add(label);
    json = {{"name", vehicle.name}, {"aliases", vehicle.aliases}, {"label_flags", vehicle.label_flags},
            {"avoids", avoids},     {"banned", vehicle.banned},   {"size", vehicle.size.values}};
    json["hazmat"] = vehicle.load.hazmat.traits();
    json["trailer"] = vehicle.load.has_trailer;
    json["snapping"] = vehicle.snapping;
    json["discourages"] = vehicle.discourages;
    json["metric"] = vehicle.metric.metric;
    json["speeds"] = vehicle.metric.speeds;
    json["variants"] = vehicle.variants;
}

static void from_json(const nlohmann::json& json, Vehicle& vehicle) {
    json.at("name").get_to(vehicle.name);
    json.at("aliases").get_to(vehicle.aliases);
    json.at("label_flags").get_to(vehicle.label_flags);
    json.at("banned").get_to(vehicle.banned);
    json.at("size").get_to(vehicle.size.values);
    vehicle.load = {Hazmat{json.at("hazmat").get<unsigned>()}, json.at("trailer")};
    json.at("snapping").get_to(vehicle.snapping);
    json.at("discourages").get_to(vehicle.discourages);
    vehicle.metric = {json.at("metric"), json.at("speeds")};
    vehicle.variants = json.value("variants", vehicle.variants);
    const auto avoids = json.at("avoids").get<Flags>();
    for (std::size_t label = 0; label < max_labels; ++label) vehicle.avoids[label] = avoids.has(label);
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Coordinate, x, y)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Box, min, max)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Metric, name, weight_name, minimises_distance, is_default,
                                                top_speed, is_variant, base)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ScopedBan, trait, vehicles, spares_destination, dimension,
                                                max, is_timed, towing)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FlaggedBan, ban, flag)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LabelName, name, description, open_at_ends, exemption, is_access_ban)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Catalog, profile, mode, metrics, continue_straight, ticks_per_second,
                                   labels, vehicles, scoped_bans, border_flag, timed_flags, timed_speed_flag,
                                   conditions, bounds, restriction_count, map_name, map_timestamp,
                                   source_fingerprint, gaps)

static bool has_consistent_metrics(const Catalog& catalog) {
    const std::vector<Metric>& metrics = catalog.metrics;
    const std::size_t time_metrics = catalog.time_metric_count();
    const std::size_t bases = catalog.base_metric_count();
    bool is_consistent = !catalog.default_metrics().empty() && bases <= max_time_metrics &&
                         time_metrics - bases <= max_variants && metrics.size() <= time_metrics + 1 &&
                         std::ranges::is_sorted(metrics, {}, &Metric::minimises_distance);
    for (std::size_t metric = 0; metric < metrics.size(); ++metric)
        is_consistent = is_consistent && metrics[metric].base < bases &&
                        metrics[metric].is_variant == (bases <= metric && metric < time_metrics);
    for (const Vehicle& vehicle : catalog.vehicles) {
        is_consistent =
            is_consistent && vehicle.metric.metric < metrics.size() && vehicle.metric.speeds < bases;
        for (const std::size_t variant : vehicle.variants)
            is_consistent = is_consistent &&
                            (variant == 0 ||
                             (variant < time_metrics && catalog.base_of(variant) == vehicle.metric.speeds));
    }
    return is_consistent;
}

std::string Catalog::to_json() const {
    return nlohmann::json(*this).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Catalog Catalog::from_json(std::string_view text) {
    try {
        auto catalog = nlohmann::json::parse(text).get<Catalog>();
        bool is_consistent = has_consistent_metrics(catalog) && !catalog.vehicles.empty() &&
                             catalog.vehicles.size() <= max_vehicles && catalog.ticks_per_second > 0 &&
                             catalog.labels.size() <= max_labels;
        for (const Vehicle& vehicle : catalog.vehicles)
            is_consistent = is_consistent && vehicle.label_flags.size() == catalog.labels.size();
        for (const Vehicle& vehicle : catalog.vehicles)
            for (const auto& [label, factor] : vehicle.discourages)
                is_consistent =
                    is_consistent && label < catalog.labels.size() && factor <= max_discourage_factor;
        for (const LabelName& label : catalog.labels)
            is_consistent = is_consistent && index(label.exemption) < exemption_count;
        for (const auto& [ban, flag] : catalog.scoped_bans)
            is_consistent = is_consistent && flag < Flags::capacity && ban.trait <= Trait::long_wheelbase &&
                            index(ban.dimension) < dimensions.size();
        if (!is_consistent) throw Error{"its catalog contradicts itself"};
        return catalog;
    } catch (const nlohmann::json::exception& error) {
        throw Error{"its catalog cannot be read ({})", error.what()};
    }
}

}  // namespace sidestep
