#include "profiles/vehicles/presets.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/util/strings.hpp"

namespace sidestep {
namespace {

/// A profile lists access keys from the most general, and `Modes` from the most specific.
void add_modes(Modes& modes, const Setting* keys) {
    if (keys == nullptr) return;
    for (const std::string& key : keys->as_texts())
        if (key != "access") modes.names.insert(modes.names.begin(), key);
}

const Preset& base_of(const Setting& based_on, const std::vector<Preset>& earlier) {
    std::vector<std::string_view> names;
    for (const Preset& preset : earlier) {
        if (std::ranges::count(preset.vehicle.aliases, based_on.as_text()) > 0) return preset;
        names.emplace_back(preset.vehicle.name);
    }
    return earlier[based_on.as_choice("earlier vehicle", names)];
}

Hazmat read_hazmat(const Setting& setting) {
    Hazmat hazmat;
    for (const Setting& item : setting.items()) {
        const bool* truth = std::get_if<bool>(&item.value);
        const auto named = Hazmat::parse(truth == nullptr ? item.as_text() : *truth ? "true" : "false");
        if (!named) item.fail(R"("hazmat" is true, "water", or a tunnel restriction code from "B" to "E")");
        hazmat |= *named;
    }
    return hazmat;
}

void read_load_and_snapping(const Setting& entry, Vehicle& vehicle) {
    constexpr std::array<std::string_view, 3> snapping_names{"default", "any", "reachable"};
    if (const Setting* hazmat = entry.find("hazmat")) vehicle.load.hazmat = read_hazmat(*hazmat);
    vehicle.load.has_trailer = entry.bool_or("trailer", vehicle.load.has_trailer);
    if (const Setting* snapping = entry.find("snapping"))
        vehicle.snapping = id_at<Snapping>(snapping->as_choice("kind of snapping", snapping_names));
}

/// If the profile lacks a metric that a built-in vehicle names, or `fastest`, the vehicle falls back on the
/// time metric that it inherits, by default the first.
void read_metric_choice(const Setting& setting, std::span<const Metric> metrics, MetricChoice& choice) {
    std::vector<std::string_view> names;
    for (const Metric& metric : metrics) names.emplace_back(metric.name);
    if (std::ranges::count(names, setting.as_text()) == 0 &&
        (setting.is_built_in() || setting.as_text() == "fastest")) {
        choice.metric = choice.speeds;
        return;
    }
    choice.metric = setting.as_choice("metric", names);
    if (!metrics[choice.metric].minimises_distance) choice.speeds = choice.metric;
}

/// Reads `["toll", "ferry:3"]`, or `{ ferry = 3 }`.
void read_discouragements(const Setting& setting, Preset& preset) {
    if (setting.is_table()) {
        for (const Setting& entry : setting.entries())
            preset.discouragements.push_back({&entry, entry.key, entry.as_number(1, max_discourage_factor)});
        return;
    }
    for (const Setting& item : setting.items()) {
        const std::string_view word = item.as_text();
        const std::size_t colon = word.find(':');
        const double factor = colon == std::string_view::npos
                                  ? default_discourage_factor
                                  : text::to_number(text::trimmed(word.substr(colon + 1))).value_or(0);
        if (std::isnan(factor) || factor < 1 || factor > max_discourage_factor)
            item.fail(fmt::format(R"(a factor is from 1 to {}, as in "toll:3")", max_discourage_factor));
        preset.discouragements.push_back({&item, std::string{text::trimmed(word.substr(0, colon))}, factor});
    }
}

Preset read_preset(const Setting& entry, const Modes& common, std::span<const Metric> metrics,
                   const std::vector<Preset>& earlier) {
    entry.expect_keys({"based_on", "aliases", "access_keys", "obeys_access", "avoid", "allow", "height",
                       "width", "length", "weight", "axle_load", "hazmat", "trailer", "snapping",
                       "discourage", "metric"});
    const Setting* based_on = entry.find("based_on");
    Preset preset = based_on != nullptr ? base_of(*based_on, earlier) : Preset{.modes = common};
    preset.vehicle.name = entry.key;
    const Setting* aliases = entry.find("aliases");
    preset.vehicle.aliases = aliases != nullptr ? aliases->as_texts() : std::vector<std::string>{};
    for (const Dimension dimension : dimensions) {
        double& size = preset.vehicle.size[dimension];
        size = entry.number_or(name_of(dimension), size, 0, dimension <= Dimension::width ? 20 : 1000);
    }
    read_load_and_snapping(entry, preset.vehicle);
    if (const Setting* discourage = entry.find("discourage")) read_discouragements(*discourage, preset);
    if (const Setting* metric = entry.find("metric"))
        read_metric_choice(*metric, metrics, preset.vehicle.metric);
    add_modes(preset.modes, entry.find("access_keys"));
    preset.modes.own_count = preset.modes.names.size() - common.names.size();
    preset.obeys_access = entry.bool_or("obeys_access", preset.obeys_access);
    for (const bool is_avoided : {false, true})
        if (const Setting* labels = entry.find(is_avoided ? "avoid" : "allow"))
            for (const Setting& label : labels->items()) preset.choices.push_back({&label, is_avoided});
    return preset;
}

void claim_vehicle_name(const Setting& entry, const std::string& name, std::vector<std::string>& taken) {
    expect_url_safe(entry, name);
    if (std::ranges::count(taken, name) > 0)
        entry.fail(fmt::format(R"("{}" is already the name or an alias of a vehicle)", name));
    taken.push_back(name);
}

}  // namespace

std::vector<Preset> read_presets(const Setting& profile, std::span<const Metric> metrics) {
    Modes common;
    add_modes(common, &profile.require("access").require("keys"));
    std::vector<Preset> presets;
    std::vector<std::string> taken;
    const Setting& vehicles = profile.require("vehicles");
    for (const Setting& entry : vehicles.entries()) {
        if (presets.size() == max_vehicles)
            entry.fail(fmt::format("a profile holds at most {} vehicles", max_vehicles));
        presets.push_back(read_preset(entry, common, metrics, presets));
        claim_vehicle_name(entry, entry.key, taken);
        for (const std::string& alias : presets.back().vehicle.aliases)
            claim_vehicle_name(entry, alias, taken);
    }
    if (presets.empty()) vehicles.fail("a profile needs a vehicle, such as [vehicles.driving]");
    return presets;
}

bool is_url_safe(std::string_view name) {
    return !name.empty() &&
           name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") == std::string_view::npos;
}

void expect_url_safe(const Setting& setting, std::string_view name) {
    if (!is_url_safe(name))
        setting.fail(fmt::format(R"(the name "{}" goes into URLs, so use only a-z, 0-9, _ and -)", name));
}

}  // namespace sidestep
