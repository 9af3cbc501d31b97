#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/util/strings.hpp"
#include "base/util/strong_id.hpp"
#include "dataset/graph/exemption.hpp"
#include "dataset/graph/labels.hpp"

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

/// Whether a size limit is for vehicles with a trailer, or for those without. Datasets store the numbers.
enum class Towing : std::uint8_t { either, with_trailer, without_trailer };

/// A ban that binds a vehicle only if it is of certain presets and has a trait: a ban on a load, or a size
/// limit that spares other vehicles or destination traffic. The plain limits of `Labels` cannot express that,
/// so each distinct ban on a map takes a flag.
struct ScopedBan {
    Trait trait{};
    /// A bit for each of the catalog's vehicles.
    std::uint64_t vehicles = 0;
    /// Whether a route may still begin or end behind the ban.
    bool spares_destination = false;
    /// The size limit, if `is_on_size`. `max` is in metres or tonnes.
    Dimension dimension{};
    double max = 0;
    /// Whether the ban holds only at some times. Its flag is then one of `Catalog::timed_flags`.
    bool is_timed = false;
    Towing towing = Towing::either;

    constexpr bool is_on_size() const { return trait >= Trait::oversize; }
    /// What a route needs to begin or end behind a ban that spares destination traffic.
    constexpr Exemption exemption() const {
        if (trait == Trait::long_wheelbase) return Exemption::hairpin;
        return is_on_size() ? Exemption::size_limit : Exemption::load;
    }
    constexpr bool concerns(std::size_t vehicle) const { return (vehicles >> vehicle & 1U) != 0; }
    constexpr bool concerns(std::size_t vehicle, const Load& load) const {
        return concerns(vehicle) &&
               towing != (load.has_trailer ? Towing::without_trailer : Towing::with_trailer);
    }
    constexpr bool binds(std::size_t vehicle, const Size& size, const Load& load) const {
        constexpr double rounding_error = 1e-9;
        return concerns(vehicle, load) && (is_on_size()              ? size[dimension] > max + rounding_error
                                           : trait == Trait::trailer ? load.has_trailer
                                                                     : load.hazmat.has(trait));
    }

    friend constexpr auto operator<=>(const ScopedBan&, const ScopedBan&) = default;
};

using ScopedBans = std::vector<ScopedBan>;

/// A scoped ban, and the number of the flag that marks its roads and turns.
struct FlaggedBan {
    ScopedBan ban;
    std::size_t flag;
};

}  // namespace sidestep
