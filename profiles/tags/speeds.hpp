#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <vector>

#include "dataset/graph/catalog.hpp"

namespace sidestep {

/// How fast one time metric travels a way.
struct Speed {
    /// In km/h.
    float kmh = 0;
    /// Weight is time multiplied by this.
    float weight_factor = 0;
    /// The most km/h to which traffic or a calibration may lift the vehicle here. 0 on a ferry or train,
    /// which sets the pace.
    float limit = 0;

    Pace pace(const Catalog& catalog) const {
        if (kmh == 0) return {};
        const double ticks = 3600.0 * catalog.ticks_per_second / kmh;
        return {whole_ticks(ticks * weight_factor), whole_ticks(ticks)};
    }

    friend auto operator<=>(Speed, Speed) = default;
};

/// The speed under each time metric that a profile declares. Unused entries are zero.
using MetricSpeeds = std::array<Speed, max_time_metrics>;

/// The speed of a variant, where it is not that of its base.
struct VariantSpeed {
    /// A position in `Catalog::metrics`.
    std::uint32_t variant;
    Speed speed;

    friend auto operator<=>(const VariantSpeed&, const VariantSpeed&) = default;
};

/// The speeds of one direction of a way.
struct Speeds {
    /// `metric` must not be a variant.
    const Speed& operator[](std::size_t metric) const { return of_metrics[metric]; }
    /// The speed under any time metric of `catalog`.
    const Speed& under(std::size_t metric, const Catalog& catalog) const {
        const auto own = std::ranges::find(of_variants, metric, &VariantSpeed::variant);
        return own != of_variants.end() ? own->speed : of_metrics[catalog.base_of(metric)];
    }

    friend bool operator==(const Speeds&, const Speeds&) = default;

    MetricSpeeds of_metrics{};
    /// Empty on nearly every way.
    std::vector<VariantSpeed> of_variants;
};

}  // namespace sidestep
