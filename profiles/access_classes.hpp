#pragma once

#include <array>
#include <span>
#include <vector>

#include "profiles/presets.hpp"
#include "profiles/tag_rules.hpp"
#include "profiles/tags/access.hpp"
#include "profiles/tags/oneway.hpp"
#include "profiles/tags/restriction.hpp"
#include "profiles/tags/size_limits.hpp"

namespace sidestep {

/// The vehicles that tags cannot tell apart: those with the same access keys.
struct Traveller {
    Modes modes;
    bool obeys_access;
    AccessReader access;
    OnewayReader oneway;
    /// Those that name it, such as `maxweight:hgv`.
    SizeLimitReader limits;
    RestrictionReader restrictions;
};

/// A profile's travellers, and what tags say to each.
class Fleet {
public:
    static constexpr std::size_t capacity = 15;
    /// The place in `Verdicts` of someone on foot, whom every profile can ask about.
    static constexpr std::size_t pedestrian = capacity;
    using Verdicts = std::array<Verdict, capacity + 1>;

    Fleet(const Setting& profile, std::span<const Preset> presets, KeyTable& keys);

    std::span<const Traveller> travellers() const { return travellers_; }
    /// The position in `travellers` of a preset's own.
    std::size_t traveller_of(const Preset& preset) const;

    Verdicts judge(const TagSet& tags, Subject subject, Direction direction) const;

private:
    Fleet(const Setting& profile, std::span<const Preset> presets, const AccessValues& values,
          std::span<const SizeLimitRule> limits, KeyTable& keys);

    std::vector<Traveller> travellers_;
    AccessReader on_foot_;
    SizeLimitReader common_limits_;
    AnyCondition access_ignored_;
    bool pushes_against_oneway_;
};

}  // namespace sidestep
