#include "profiles/labeller.hpp"

#include <fmt/core.h>

namespace sidestep {
namespace {

Restraint read_restraint(const Setting& access) {
    constexpr std::array<std::string_view, 6> names{"private",          "no_through", "part_time_ban",
                                                    "part_time_access", "seasonal",   "pushing"};
    constexpr std::array restraints{Restraint::private_only,  Restraint::no_through,
                                    Restraint::part_time_ban, Restraint::part_time_access,
                                    Restraint::seasonal,      Restraint::pushing};
    return restraints[access.as_choice("kind of access", names)];
}

}  // namespace

Labeller::Labeller(const Setting& profile, const Fleet& fleet, std::span<const Preset> presets,
                   KeyTable& keys)
    : travellers_(fleet.travellers().size()) {
    for (TravellerFlags& traveller : travellers_) traveller.ban = new_flag(profile);
    for (const Setting& entry : profile.table("labels").entries()) add_label(entry, fleet, presets, keys);
    for (std::size_t number = 0; number < travellers_.size(); ++number)
        ban_what_has_no_label(travellers_[number], fleet.travellers()[number].obeys_access);
    for (const Preset& preset : presets)
        vehicles_.push_back(vehicle_of(preset, travellers_[fleet.traveller_of(preset)]));
}

Flags Labeller::new_flag(const Setting& asker) {
    if (flags_used_ == Flags::capacity)
        asker.fail(fmt::format(
            R"(no room for "{}": a profile has {} flags, of which a label takes one, or {} if it )"
            "differs by vehicle; remove a label by setting it to false under [labels]",
            asker.key, Flags::capacity, travellers_.size()));
    return Flags::only(flags_used_++);
}

void Labeller::add_label(const Setting& entry, const Fleet& fleet, std::span<const Preset> presets,
                         KeyTable& keys) {
    entry.expect_keys(
        {"description", "ways", "nodes", "per_vehicle", "access", "closed_to", "avoided", "open_at_ends"});
    expect_spellable(entry, entry.key);
    const Setting* access = entry.find("access");
    const bool has_condition = entry.find("ways") != nullptr || entry.find("nodes") != nullptr;
    const bool per_vehicle = entry.bool_or("per_vehicle", access != nullptr);
    if (access != nullptr && !per_vehicle) access->fail(R"(a label with "access" always differs by vehicle)");

    Flags flag;
    Flags all_flags;
    for (std::size_t number = 0; number < travellers_.size(); ++number) {
        TravellerFlags& traveller = travellers_[number];
        if (per_vehicle || number == 0) {
            all_flags |= flag = new_flag(entry);
            const Modes modes = per_vehicle ? fleet.travellers()[number].modes : Modes{};
            if (has_condition) conditions_.emplace_back(TagCondition{entry, keys, modes}, flag);
        }
        traveller.label_flags.push_back(flag);
        if (access == nullptr) continue;
        const Restraint restraint = read_restraint(*access);
        traveller.by_restraint.emplace_back(restraint, flag);
        traveller.restraining[labels_.size()] = restraint != Restraint::pushing;
    }
    if (const Setting* closed_to = entry.find("closed_to"))
        add_closure(*closed_to, all_flags, fleet, presets);
    avoided_by_all_[labels_.size()] = entry.bool_or("avoided", false);
    const Setting* description = entry.find("description");
    labels_.push_back({entry.key, description != nullptr ? description->as_text() : "",
                       entry.bool_or("open_at_ends", false)});
}

void Labeller::add_closure(const Setting& closed_to, Flags flag, const Fleet& fleet,
                           std::span<const Preset> presets) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets) names.emplace_back(preset.vehicle.name);
    names.emplace_back("pedestrian");
    TravellerSet set = 0;
    for (const Setting& item : closed_to.items()) {
        const std::size_t preset = item.as_choice("vehicle", names);
        set |= 1U << (preset < presets.size() ? fleet.traveller_of(presets[preset]) : Fleet::pedestrian);
    }
    if (set == 0) closed_to.fail(R"("closed_to" needs a vehicle)");
    closures_.emplace_back(set, flag);
    for (std::size_t number = 0; number < travellers_.size(); ++number)
        if (set == 1U << number) travellers_[number].restraining[labels_.size()] = true;
}

void Labeller::ban_what_has_no_label(TravellerFlags& traveller, bool obeys_access) {
    traveller.banning = Verdict{Restraint::barred};
    if (!obeys_access) {
        traveller.restraining.reset();
        return;
    }
    const TravellerSet alone = 1U << (&traveller - travellers_.data());
    if (std::ranges::count(closures_, alone, &std::pair<TravellerSet, Flags>::first) == 0)
        traveller.banning |= Verdict{Restraint::closed};
    for (const Restraint restraint :
         {Restraint::no_through, Restraint::private_only, Restraint::part_time_ban,
          Restraint::part_time_access, Restraint::seasonal})
        if (std::ranges::count(traveller.by_restraint, restraint, &std::pair<Restraint, Flags>::first) == 0)
            traveller.banning |= Verdict{restraint};
}

Vehicle Labeller::vehicle_of(const Preset& preset, const TravellerFlags& traveller) const {
    Vehicle vehicle = preset.vehicle;
    vehicle.label_flags = traveller.label_flags;
    vehicle.banned = traveller.ban;
    vehicle.avoids = avoided_by_all_ | traveller.restraining;
    std::vector<std::string_view> names;
    for (const LabelName& label : labels_) names.emplace_back(label.name);
    for (const auto& [label, is_avoided] : preset.choices)
        vehicle.avoids[label->as_choice("label", names)] = is_avoided;
    return vehicle;
}

std::optional<Labels> Labeller::of_verdicts(const Fleet::Verdicts& verdicts) const {
    Flags flags;
    Labels limits;
    bool bans_all = true;
    for (std::size_t number = 0; number < travellers_.size(); ++number) {
        const TravellerFlags& traveller = travellers_[number];
        const Verdict& verdict = verdicts[number];
        if (verdict.shares_restraint(traveller.banning)) {
            flags |= traveller.ban;
            continue;
        }
        bans_all = false;
        limits = join(limits, verdict.limits());
        for (const auto& [restraint, flag] : traveller.by_restraint)
            if (verdict.has(restraint)) flags |= flag;
    }
    if (bans_all) return std::nullopt;
    TravellerSet closed = 0;
    for (std::size_t number = 0; number < verdicts.size(); ++number)
        if (verdicts[number].has(Restraint::closed)) closed |= 1U << number;
    for (const auto& [set, flag] : closures_)
        if ((closed & set) == set) flags |= flag;
    return join(Labels{flags}, limits);
}

Labels Labeller::ban_on_all() const {
    Flags flags;
    for (const TravellerFlags& traveller : travellers_) flags |= traveller.ban;
    return Labels{flags};
}

std::array<Labels, 2> Labeller::of_tags(const TagSet& tags, Subject subject) const {
    const auto towards = [&](Direction direction) {
        Flags flags;
        for (const auto& [condition, flag] : conditions_)
            if (condition.may_hold(tags, subject, direction)) flags |= flag;
        return Labels{flags};
    };
    const Labels forwards = towards(Direction::forward);
    return {forwards, tags.differs_by_direction() ? towards(Direction::backward) : forwards};
}

}  // namespace sidestep
