#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace sidestep {

/// A set of 128 boolean labels of a road or turn. The `Catalog` maps each bit to a label and its vehicles.
class Flags {
public:
    static constexpr std::size_t capacity = 128;

    constexpr Flags() = default;
    static constexpr Flags only(std::size_t bit) noexcept {
        const std::uint64_t word = std::uint64_t{1} << bit % 64;
        return bit < 64 ? Flags{word, 0} : Flags{0, word};
    }

    constexpr bool any() const noexcept { return (low_ | high_) != 0; }
    constexpr bool has(std::size_t bit) const noexcept { return intersects(only(bit)); }
    constexpr bool intersects(Flags other) const noexcept { return (*this & other).any(); }

    constexpr Flags& operator|=(Flags other) noexcept { return *this = *this | other; }
    constexpr Flags operator~() const noexcept { return {~low_, ~high_}; }
    friend constexpr Flags operator|(Flags a, Flags b) noexcept {
        return {a.low_ | b.low_, a.high_ | b.high_};
    }
    friend constexpr Flags operator&(Flags a, Flags b) noexcept {
        return {a.low_ & b.low_, a.high_ & b.high_};
    }
    friend constexpr bool operator==(Flags, Flags) = default;

private:
    friend class Labels;
    constexpr Flags(std::uint64_t low, std::uint64_t high) : low_{low}, high_{high} {}

    std::uint64_t low_ = 0;
    std::uint64_t high_ = 0;
};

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

/// A vehicle's size in metres and tonnes. 0 fits everywhere.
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
    constexpr Labels() = default;
    constexpr explicit Labels(Flags flags) : flags_{flags} {}

    /// A limit of `value` metres or tonnes, rounded down to 1 cm (height, width), 5 cm or 50 kg.
    static Labels limit(Dimension dimension, double value) noexcept;

    constexpr Flags flags() const noexcept { return flags_; }
    std::optional<double> limit(Dimension dimension) const noexcept;

    constexpr Labels without(Flags flags) const noexcept { return {flags_ & ~flags, tightness_}; }

    /// Whether this has every flag of `other`, and no higher limit.
    constexpr bool covers(const Labels& other) const noexcept {
        const std::uint64_t lacking =
            (other.flags_.low_ & ~flags_.low_) | (other.flags_.high_ & ~flags_.high_);
        return (lacking | (fields_at_least(tightness_, other.tightness_) ^ guards)) == 0;
    }

    /// The labels of a path that runs over both: all flags, and the lower of each limit.
    friend constexpr Labels join(const Labels& a, const Labels& b) noexcept {
        const std::uint64_t guard_where_a = fields_at_least(a.tightness_, b.tightness_);
        const std::uint64_t from_a = guard_where_a - (guard_where_a >> value_bits);
        return {a.flags_ | b.flags_, (a.tightness_ & from_a) | (b.tightness_ & ~from_a)};
    }

    friend constexpr bool operator==(const Labels&, const Labels&) = default;

    struct Hash {
        std::size_t operator()(const Labels& labels) const noexcept { return labels.hash(); }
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
    static constexpr std::uint64_t fields_at_least(std::uint64_t a, std::uint64_t b) noexcept {
        return ((a | guards) - b) & guards;
    }

    constexpr Labels(Flags flags, std::uint64_t tightness) : flags_{flags}, tightness_{tightness} {}

    constexpr std::size_t hash() const noexcept {
        constexpr std::uint64_t odd = 0x9E37'79B9'7F4A'7C15;
        const auto mix = [](std::uint64_t word) { return (word ^ word >> 32) * odd; };
        return mix(mix(mix(mix(flags_.low_) + flags_.high_) + tightness_)) >> 16;
    }

    Flags flags_;
    std::uint64_t tightness_ = 0;
};

/// A request's label restrictions, as a test on label sets. The default filter permits everything.
class Filter {
public:
    Filter() : Filter{Flags{}, Size{}} {}
    /// Sizes are rounded up to the steps of `Labels::limit`. A vehicle at a limit fits.
    Filter(Flags avoided, const Size& size) noexcept;
    /// Permits the paths whose labels `widest` covers.
    constexpr explicit Filter(const Labels& widest) : widest_{widest} {}

    constexpr bool permits(const Labels& labels) const noexcept { return widest_.covers(labels); }
    /// This filter, which then avoids `flags` too.
    constexpr Filter avoiding(Flags flags) const noexcept { return Filter{widest_.without(flags)}; }
    constexpr const Labels& widest() const noexcept { return widest_; }
    friend constexpr bool operator==(const Filter&, const Filter&) = default;

private:
    Labels widest_;
};

}  // namespace sidestep
