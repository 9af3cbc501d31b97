#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/catalog.hpp"
#include "profiles/access_classes.hpp"

namespace sidestep {

/// Gives out flags for a profile's `[labels]`, and sets them on roads, nodes and turns.
///
/// A label that differs by vehicle takes a flag for each traveller. Each traveller also has a hidden flag,
/// which bans it from what is barred and from whatever else restrains it and has no label.
class Labeller {
public:
    Labeller(const Setting& profile, const Fleet& fleet, std::span<const Preset> presets, KeyTable& keys);

    const std::vector<LabelName>& labels() const { return labels_; }
    const std::vector<Vehicle>& vehicles() const { return vehicles_; }
    std::size_t flags_used() const { return flags_used_; }

    /// The labels that follow from verdicts. Nothing if they ban every traveller.
    std::optional<Labels> of_verdicts(const Fleet::Verdicts& verdicts) const;
    Labels ban_on_all() const;
    /// The labels that `ways` and `nodes` conditions set, by direction.
    std::array<Labels, 2> of_tags(const TagSet& tags, Subject subject) const;

private:
    /// A bit for each place in `Fleet::Verdicts`.
    using TravellerSet = std::uint32_t;

    struct TravellerFlags {
        Flags ban;
        /// The restraints that set `ban`.
        Verdict banning;
        std::vector<std::pair<Restraint, Flags>> by_restraint;
        /// For each label.
        std::vector<Flags> label_flags;
        /// The labels that stand for its restraints.
        LabelChoice restraining;
    };

    Flags new_flag(const Setting& asker);
    void add_label(const Setting& entry, const Fleet& fleet, std::span<const Preset> presets, KeyTable& keys);
    void add_closure(const Setting& closed_to, Flags flag, const Fleet& fleet,
                     std::span<const Preset> presets);
    void ban_what_has_no_label(TravellerFlags& traveller, bool obeys_access);
    Vehicle vehicle_of(const Preset& preset, const TravellerFlags& traveller) const;

    std::vector<TravellerFlags> travellers_;
    std::vector<std::pair<TravellerSet, Flags>> closures_;
    std::vector<std::pair<TagCondition, Flags>> conditions_;
    std::vector<LabelName> labels_;
    LabelChoice avoided_by_all_;
    std::vector<Vehicle> vehicles_;
    std::size_t flags_used_ = 0;
};

}  // namespace sidestep
