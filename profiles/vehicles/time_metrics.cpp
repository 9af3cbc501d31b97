#include "profiles/vehicles/time_metrics.hpp"

#include "profiles/settings/metrics.hpp"

namespace sidestep {
namespace {

/// The vehicle whose speed limits a time metric obeys. The first metric takes the first vehicle. Any other
/// takes the heaviest vehicle that uses it, or the first if none does.
const Preset& vehicle_for_metric(std::span<const Preset> presets, std::size_t metric) {
    return *std::ranges::max_element(presets, {}, [&](const Preset& preset) {
        const bool counts = metric > 0 && preset.vehicle.metric.speeds == metric;
        return counts ? preset.vehicle.size[Dimension::weight] : -1;
    });
}

/// Signs for trailers are meant for motor vehicles.
VehicleKind kind_of_preset(const Preset& preset, bool has_trailer) {
    return {preset.modes, has_trailer && preset.modes.has("motor_vehicle")};
}

}  // namespace

TimeMetrics::TimeMetrics(const Setting& profile, std::span<const Metric> declared,
                         std::span<const Preset> presets, const CountryRules& countries, KeyTable& keys)
    : limit_key_{keys.intern("maxspeed")} {
    for (std::size_t metric = 0; metric < declared.size() && !declared[metric].minimises_distance; ++metric) {
        const Setting settings = settings_of_metric(profile, declared[metric]);
        const Preset& preset = vehicle_for_metric(presets, metric);
        metrics_.push_back(
            {{settings, countries, keys},
             {settings.table("delays"), keys},
             TurnPenalties{settings.table("turns")},
             {kind_of_preset(preset, preset.vehicle.load.has_trailer), preset.vehicle.size, keys}});
        metrics_.back().limits.add_own_keys(own_limit_keys_);
    }
    for (const Preset& preset : presets)
        variants_of_presets_.push_back({variant_for(preset, false, keys), variant_for(preset, true, keys)});
}

std::size_t TimeMetrics::variant_for(const Preset& preset, bool has_trailer, KeyTable& keys) {
    const VehicleKind kind = kind_of_preset(preset, has_trailer);
    const Size& size = preset.vehicle.size;
    const std::size_t base = preset.vehicle.metric.speeds;
    if (metrics_[base].limits.is_for(kind, size)) return 0;
    for (std::size_t known = 0; known < variants_.size(); ++known)
        if (variants_[known].base == base && variants_[known].limits.is_for(kind, size))
            return metrics_.size() + known;
    variants_.push_back({base, {kind, size, keys}});
    variants_.back().limits.add_own_keys(own_limit_keys_);
    return metrics_.size() + variants_.size() - 1;
}

void TimeMetrics::describe_in(Catalog& catalog) const {
    std::vector<Metric>& all = catalog.metrics;
    if (all.back().minimises_distance) all.back().weight_name = "distance";
    for (std::size_t metric = 0; metric < size(); ++metric) {
        all[metric].weight_name = metrics_[metric].weight_is_time() ? "duration" : "routability";
        all[metric].top_speed = metrics_[metric].ways.top_speed();
    }
    for (const Variant& variant : variants_) {
        Metric metric = all[variant.base];
        metric.is_default = false;
        metric.is_variant = true;
        metric.base = variant.base;
        all.insert(all.begin() + static_cast<std::ptrdiff_t>(catalog.time_metric_count()), metric);
    }
    for (std::size_t number = 0; number < catalog.vehicles.size(); ++number) {
        Vehicle& vehicle = catalog.vehicles[number];
        vehicle.variants = variants_of_presets_[number];
        if (vehicle.metric.metric != vehicle.metric.speeds) vehicle.metric.metric = all.size() - 1;
    }
}

TimeMetrics::DefaultSpeeds TimeMetrics::default_speeds(const TagSet& tags, double first) const {
    DefaultSpeeds speeds{first};
    for (std::size_t metric = 1; metric < size(); ++metric)
        speeds[metric] = metrics_[metric].ways.default_speed(tags).value_or(first);
    return speeds;
}

Speeds TimeMetrics::speeds(const TagSet& tags, Direction direction, TravelMode mode,
                           const DefaultSpeeds& defaults) const {
    const auto speed_under = [&](std::size_t metric, const SpeedLimitReader& limits) {
        return metrics_[metric].ways.speed(tags, direction, mode, defaults[metric], limits);
    };
    Speeds speeds;
    for (std::size_t metric = 0; metric < size(); ++metric)
        speeds.of_metrics[metric] = speed_under(metric, metrics_[metric].limits);
    if (!tags.may_have_any(own_limit_keys_) &&
        tags.find(limit_key_, direction, TagForm::conditional) == nullptr)
        return speeds;
    for (std::size_t number = 0; number < variants_.size(); ++number) {
        const Variant& variant = variants_[number];
        if (const Speed own = speed_under(variant.base, variant.limits); own != speeds[variant.base])
            speeds.of_variants.push_back({static_cast<std::uint32_t>(size() + number), own});
    }
    return speeds;
}

}  // namespace sidestep
