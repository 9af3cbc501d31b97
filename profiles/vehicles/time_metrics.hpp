#pragma once

#include <vector>

#include "profiles/rules/costs.hpp"
#include "profiles/vehicles/presets.hpp"

namespace sidestep {

/// The speeds and delays of one time metric.
struct TimeMetric {
    bool weight_is_time() const { return ways.weight_is_time() && turns.weight_is_time(); }

    WayCosts ways;
    NodeDelays nodes;
    TurnPenalties turns;
    /// The speed limits of the vehicle that the metric is made for.
    SpeedLimitReader limits;
};

/// A profile's time metrics, with a variant for each other vehicle that uses one, with and without a trailer.
class TimeMetrics {
public:
    using DefaultSpeeds = std::array<double, max_time_metrics>;

    TimeMetrics(const Setting& profile, std::span<const Metric> declared, std::span<const Preset> presets,
                const CountryRules& countries, KeyTable& keys);

    /// Both leave out the variants.
    std::size_t size() const { return metrics_.size(); }
    const TimeMetric& operator[](std::size_t metric) const { return metrics_[metric]; }

    /// Completes the metrics of a catalog that has its vehicles, and adds the variants.
    void describe_in(Catalog& catalog) const;

    /// `first` is the first metric's, and stands in where another has none.
    DefaultSpeeds default_speeds(const TagSet& tags, double first) const;
    Speeds speeds(const TagSet& tags, Direction direction, TravelMode mode,
                  const DefaultSpeeds& defaults) const;

private:
    struct Variant {
        std::size_t base;
        SpeedLimitReader limits;
    };

    std::size_t variant_for(const Preset& preset, bool has_trailer, KeyTable& keys);

    std::vector<TimeMetric> metrics_;
    std::vector<Variant> variants_;
    /// Each preset's `Vehicle::variants`.
    std::vector<std::array<std::size_t, 2>> variants_of_presets_;
    /// A way with none of these keys, and no condition on `maxspeed`, has the same limit for all vehicles.
    KeyFilter own_limit_keys_;
    KeyId limit_key_;
};

}  // namespace sidestep
