#pragma once

#include <array>
#include <span>
#include <vector>

#include "profiles/rules/tag_rules.hpp"
#include "profiles/tags/access.hpp"
#include "profiles/tags/load_bans.hpp"
#include "profiles/tags/oneway.hpp"
#include "profiles/tags/opening_hours.hpp"
#include "profiles/tags/restriction.hpp"
#include "profiles/tags/size_limits.hpp"
#include "profiles/vehicles/presets.hpp"

namespace sidestep {

/// The tag readers for a group of vehicles that tags cannot tell apart, because they have the same access
/// keys.
struct AccessClass {
    Modes modes;
    bool obeys_access;
    AccessReader access;
    OnewayReader oneway;
    SizeLimitReader limits;
    RestrictionReader restrictions;
    /// The keys such as `opening_hours:psv`.
    std::vector<KeyId> own_hours;
    /// The class's presets, as in `ScopedBan::vehicles`.
    std::uint64_t vehicles = 0;
};

/// A profile's access classes. It evaluates the tags of a way or node for all of them at once.
class AccessClasses {
public:
    static constexpr std::size_t capacity = 15;
    /// The index in `Results` of the result for a pedestrian, which every profile has.
    static constexpr std::size_t pedestrian = capacity;
    using Results = std::array<AccessResult, capacity + 1>;

    AccessClasses(const Setting& profile, std::span<const Preset> presets, KeyTable& keys);

    std::span<const AccessClass> all() const { return classes_; }
    /// The index in `all` of a preset's access class.
    std::size_t index_of(const Preset& preset) const;

    LoadBanReader::Vehicles vehicles_by_kind() const;

    /// Combines access, opening hours, one-way and size tags into a result for each access class.
    Results evaluate(const TagSet& tags, Subject subject, Direction direction, bool has_trailer) const;

private:
    AccessClasses(const Setting& profile, std::span<const Preset> presets, const AccessValues& values,
                  std::span<const SizeLimitRule> limits, KeyTable& keys);

    bool may_push_against(const TagSet& tags) const;

    std::vector<AccessClass> classes_;
    AccessReader on_foot_;
    OpeningHoursReader hours_;
    AnyCondition access_ignored_;
    bool pushes_against_oneway_;
    KeyId junction_key_;
};

}  // namespace sidestep
