#pragma once

#include <optional>
#include <vector>

#include "profiles/tags/vehicle_kind.hpp"

namespace sidestep {

/// The speed limits that tags set for one vehicle, in km/h.
struct TaggedLimits {
    /// The road's limit, in its most specific form for the vehicle.
    std::optional<double> posted;
    /// The lowest limit that singles the vehicle out, as `maxspeed:bus` and `80 @ trailer` do.
    std::optional<double> own;
};

/// Reads `maxspeed`, its forms for kinds of vehicle, and the keys that name a legal default.
class SpeedLimitReader {
public:
    SpeedLimitReader(VehicleKind kind, const Size& size, KeyTable& keys);

    bool is_for(const VehicleKind& kind, const Size& size) const { return kind == kind_ && size == size_; }
    /// Whether plain `maxspeed` and a country's limits bind the vehicle.
    bool obeys_general_limits() const { return kind_.modes.is_vehicle(); }
    /// Adds the keys that name a kind of vehicle.
    void add_own_keys(KeyFilter& filter) const;

    TaggedLimits read(const TagSet& tags, Direction direction) const;

private:
    std::optional<double> read_clauses(const TagSet& tags, KeyId key, Direction direction,
                                       std::optional<double>& own) const;

    VehicleKind kind_;
    Size size_;
    /// The most specific first. The first `own_key_count_` are not for every vehicle of the profile.
    std::vector<KeyId> keys_;
    std::size_t own_key_count_;
    /// Keys such as `maxspeed:trailer`, which only lower a limit.
    std::vector<KeyId> further_keys_;
    /// Keys such as `maxspeed:type`. They hold a legal default, or just as often the mapper's source, so
    /// unreadable values are not reported.
    std::vector<KeyId> legal_default_keys_;
};

}  // namespace sidestep
