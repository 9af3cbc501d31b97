#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/util/strings.hpp"
#include "core/util/strong_id.hpp"

namespace sidestep {

/// A property of a vehicle for which a sign can ban it. Datasets store the numbers.
enum class Trait : std::uint8_t {
    dangerous_goods,
    water_pollutant,
    /// The load is barred from tunnels of this ADR category.
    tunnel_b,
    tunnel_c,
    tunnel_d,
    tunnel_e,
    trailer,
    /// Larger or heavier than a limit.
    oversize,
    /// Too long for a hairpin turn.
    long_wheelbase,
};

/// The dangerous goods that a vehicle carries, as a set of traits.
class Hazmat {
public:
    /// The values that `parse` reads, with `|` between them.
    static constexpr std::string_view names = "false|true|water|B|C|D|E";

    /// `true` stands for goods of any kind, so every sign applies. A tunnel restriction code bars its own
    /// category and the later ones. Category E bars nearly all dangerous goods, so it bars `water` too.
    static constexpr std::optional<Hazmat> parse(std::string_view name) {
        const auto with = [](unsigned traits) { return Hazmat{traits | bit(Trait::dangerous_goods)}; };
        const auto tunnels_from = [](Trait first) { return bit(Trait::trailer) - bit(first); };
        if (text::iequals(name, "false")) return Hazmat{};
        if (text::iequals(name, "true")) return with(tunnels_from(Trait::water_pollutant));
        if (text::iequals(name, "water")) return with(bit(Trait::water_pollutant) | bit(Trait::tunnel_e));
        if (!text::is_one_of(name, {"B", "C", "D", "E"})) return std::nullopt;
        return with(tunnels_from(id_at<Trait>(index(Trait::tunnel_b) + text::to_lower(name[0]) - 'b')));
    }

    constexpr Hazmat() = default;
    constexpr explicit Hazmat(unsigned traits) : traits_{traits} {}

    constexpr unsigned traits() const { return traits_; }
    constexpr bool any() const { return traits_ != 0; }
    constexpr bool has(Trait trait) const { return (traits_ & bit(trait)) != 0; }
    constexpr Hazmat& operator|=(Hazmat other) { return *this = Hazmat{traits_ | other.traits_}; }

private:
    static constexpr unsigned bit(Trait trait) { return 1U << index(trait); }

    unsigned traits_ = 0;
};

/// What a vehicle carries and pulls.
struct Load {
    Hazmat hazmat;
    bool has_trailer = false;
};

}  // namespace sidestep
