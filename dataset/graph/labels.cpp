#include "dataset/graph/labels.hpp"

#include <algorithm>
#include <cmath>

namespace sidestep {
namespace {

constexpr double steps_per_unit(Dimension dimension) {
    return dimension == Dimension::height || dimension == Dimension::width ? 100 : 20;
}

/// Keeps a decimal such as 2.55, which no double holds exactly, from rounding to the neighbouring step.
constexpr double rounding_tolerance = 1e-6;

/// A field counts sizes on a scale that gets coarser, so that its 11 bits reach 9,000 t. From `first_count`
/// on, which stands for `first_step`, each count is `steps` more.
struct ScaleRange {
    double first_count;
    double first_step;
    double steps;
};

constexpr std::array scale_ranges{ScaleRange{2030, 20'000, 10'000}, ScaleRange{1890, 6'000, 100},
                                  ScaleRange{1740, 3'000, 20}, ScaleRange{1600, 1'600, 10}};

double count_on_scale(Dimension dimension, double value) {
    const double step = value * steps_per_unit(dimension);
    for (const ScaleRange& range : scale_ranges)
        if (step >= range.first_step) return range.first_count + (step - range.first_step) / range.steps;
    return step;
}

double value_on_scale(Dimension dimension, double count) {
    for (const ScaleRange& range : scale_ranges)
        if (count >= range.first_count)
            return (range.first_step + (count - range.first_count) * range.steps) / steps_per_unit(dimension);
    return count / steps_per_unit(dimension);
}

}  // namespace

Labels Labels::limit(Dimension dimension, double value) noexcept {
    const double count = std::floor(count_on_scale(dimension, value) + rounding_tolerance);
    const auto kept = static_cast<std::uint64_t>(std::clamp<double>(count, 0, max_tightness - 1));
    return Labels{Flags{}, (max_tightness - kept) << shift_of(dimension)};
}

std::optional<double> Labels::limit(Dimension dimension) const noexcept {
    const std::uint64_t field = tightness_ >> shift_of(dimension) & max_tightness;
    if (field == 0) return std::nullopt;
    return value_on_scale(dimension, static_cast<double>(max_tightness - field));
}

Filter::Filter(Flags avoided, const Size& size) noexcept : avoided_{std::move(avoided)}, tightest_{0} {
    for (const Dimension dimension : dimensions) {
        const double count = std::ceil(count_on_scale(dimension, size[dimension]) - rounding_tolerance);
        const auto needed = static_cast<std::uint64_t>(std::clamp<double>(count, 0, Labels::max_tightness));
        tightest_ |= (Labels::max_tightness - needed) << Labels::shift_of(dimension);
    }
}

}  // namespace sidestep
