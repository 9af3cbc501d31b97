#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "dataset/graph/flags.hpp"

namespace sidestep {

/// A measure of a vehicle that a road can limit.
enum class Dimension : std::uint8_t { height, width, length, weight, axle_load };

inline constexpr std::array dimensions{Dimension::height, Dimension::width, Dimension::length,
                                       Dimension::weight, Dimension::axle_load};

/// Whether `dimension` is in tonnes. The others are in metres.
constexpr bool is_weight(Dimension dimension) noexcept {
    return dimension == Dimension::weight || dimension == Dimension::axle_load;
}

/// The name of `dimension` in requests and profiles.
constexpr std::string_view name_of(Dimension dimension) noexcept {
    constexpr std::array<std::string_view, 5> names{"height", "width", "length", "weight", "axle_load"};
    return names[static_cast<std::size_t>(dimension)];
}

/// A vehicle's size in metres and tonnes. A dimension of 0 fits under every limit.
struct Size {
    std::array<double, dimensions.size()> values{};

    constexpr double& operator[](Dimension dimension) { return values[static_cast<std::size_t>(dimension)]; }
    constexpr double operator[](Dimension dimension) const {
        return values[static_cast<std::size_t>(dimension)];
    }
    friend constexpr bool operator==(const Size&, const Size&) = default;
};

/// The label set of a road, turn or path: its flags and its size limits. `covers` is the superset test of
/// CHLR, and `join` the union.
class Labels {
public:
    Labels() = default;
    /// `packed_limits` is the value of `Labels::packed_limits`.
    explicit Labels(Flags flags, std::uint64_t packed_limits = 0)
        : flags_{std::move(flags)}, tightness_{packed_limits} {}

    /// A limit of `value` metres or tonnes, rounded down to 1 cm (height, width), 5 cm or 50 kg. From 1,600
    /// such steps on, which is 80 t, the steps grow.
    static Labels limit(Dimension dimension, double value) noexcept;

    const Flags& flags() const noexcept { return flags_; }
    std::optional<double> limit(Dimension dimension) const noexcept;
    std::uint64_t packed_limits() const noexcept { return tightness_; }

    Labels without(const Flags& flags) const { return Labels{flags_.without(flags), tightness_}; }

    /// Whether this has every flag of `other`, and no higher limit.
    bool covers(const Labels& other) const noexcept {
        return (flags_.lacking_of(other.flags_) | fields_below(tightness_, other.tightness_)) == 0 &&
               flags_.includes_rare(other.flags_);
    }

    /// The labels of a path over both `a` and `b`: all flags, and the lower of each limit.
    friend Labels join(Labels a, const Labels& b) {
        const std::uint64_t guard_where_b = fields_below(a.tightness_, b.tightness_);
        const std::uint64_t from_b = guard_where_b - (guard_where_b >> value_bits);
        a.tightness_ = (a.tightness_ & ~from_b) | (b.tightness_ & from_b);
        a.flags_ |= b.flags_;
        return a;
    }

    friend bool operator==(const Labels&, const Labels&) = default;

    struct Hash {
        std::size_t operator()(const Labels& labels) const noexcept {
            return labels.flags_.hash(labels.tightness_);
        }
    };

private:
    friend class Filter;

    // SWAR: each limit is an 11-bit field that grows as the limit falls, under a guard bit that stops
    // borrows, so that one subtraction compares all five.
    static constexpr unsigned value_bits = 11;
    static constexpr std::uint64_t max_tightness = (1U << value_bits) - 1;
    static constexpr std::uint64_t guards = 0x800'800'800'800'800;

    static constexpr unsigned shift_of(Dimension dimension) noexcept {
        return static_cast<unsigned>(dimension) * (value_bits + 1);
    }
    /// The guard bit of each field in which `a` is less than `b`.
    static constexpr std::uint64_t fields_below(std::uint64_t a, std::uint64_t b) noexcept {
        return ~((a | guards) - b) & guards;
    }

    Flags flags_;
    std::uint64_t tightness_ = 0;
};

/// A request's label restrictions, as a test on label sets. The default filter permits everything.
class Filter {
public:
    Filter() = default;
    /// Sizes are rounded up to the steps of `Labels::limit`. A vehicle at a limit fits.
    Filter(Flags avoided, const Size& size) noexcept;
    /// The filter of the largest vehicle that fits the limits of `labels`.
    static Filter largest_under(const Labels& labels, Flags avoided) {
        Filter filter;
        filter.avoided_ = std::move(avoided);
        filter.tightest_ = labels.tightness_;
        return filter;
    }

    bool permits(const Labels& labels) const noexcept {
        return (avoided_.common_with(labels.flags_) | Labels::fields_below(tightest_, labels.tightness_)) ==
                   0 &&
               !avoided_.intersects_rare(labels.flags_);
    }
    /// Whether this permits everything that `other` does.
    bool includes(const Filter& other) const noexcept {
        return Labels::fields_below(tightest_, other.tightest_) == 0 && other.avoided_.includes(avoided_);
    }
    const Flags& avoided() const noexcept { return avoided_; }

    /// A copy of this filter that also avoids `flags`.
    Filter avoiding(const Flags& flags) const { return with_avoided(avoided_ | flags); }
    Filter allowing(const Flags& flags) const { return with_avoided(avoided_.without(flags)); }

    friend bool operator==(const Filter&, const Filter&) = default;
    std::size_t hash() const noexcept { return avoided_.hash(tightest_); }

private:
    Filter with_avoided(Flags avoided) const {
        Filter changed;
        changed.avoided_ = std::move(avoided);
        changed.tightest_ = tightest_;
        return changed;
    }

    Flags avoided_;
    /// The lowest limits that the vehicle fits, packed as in `Labels`.
    std::uint64_t tightest_ = Labels::guards - (Labels::guards >> Labels::value_bits);
};

}  // namespace sidestep
