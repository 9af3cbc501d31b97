#pragma once

#include <cstdint>

#include "core/graph/labels.hpp"
#include "profiles/tags/conditional.hpp"

namespace sidestep {

/// What can stand in a traveller's way. The first five are plain access values, from the most open.
enum class Restraint : std::uint8_t {
    open,
    pushing,
    no_through,
    private_only,
    closed,
    /// Open as a rule, closed at some hours.
    part_time_ban,
    /// Closed as a rule, open at some hours.
    part_time_access,
    seasonal,
    /// What no permission would help with: a bollard, a footpath, the wrong way.
    barred,
};

/// What tags say to one traveller, in one direction.
class Verdict {
public:
    constexpr Verdict() = default;
    constexpr explicit Verdict(Restraint restraint)
        : restraints_{restraint == Restraint::open ? 0 : 1U << static_cast<unsigned>(restraint)} {}
    constexpr explicit Verdict(const Labels& limits) : limits_{limits} {}

    /// A ban that holds under `condition`. Limits bind every vehicle at every hour, so a ban by both size and
    /// time becomes one only where it is meant for every vehicle.
    static Verdict of_ban(const Condition& condition, bool is_for_every_vehicle) {
        const bool on_size_alone = !condition.on_time() && !condition.on_other;
        if (condition.on_size() && (on_size_alone || is_for_every_vehicle)) return Verdict{condition.limits};
        return Verdict{condition.on_dates && !condition.on_hours ? Restraint::seasonal
                                                                 : Restraint::part_time_ban};
    }

    constexpr bool has(Restraint restraint) const { return shares_restraint(Verdict{restraint}); }
    constexpr bool shares_restraint(const Verdict& other) const {
        return (restraints_ & other.restraints_) != 0;
    }
    constexpr const Labels& limits() const { return limits_; }

    constexpr Verdict& operator|=(const Verdict& other) {
        restraints_ |= other.restraints_;
        limits_ = join(limits_, other.limits_);
        return *this;
    }
    friend constexpr bool operator==(const Verdict&, const Verdict&) = default;

private:
    unsigned restraints_ = 0;
    Labels limits_;
};

}  // namespace sidestep
