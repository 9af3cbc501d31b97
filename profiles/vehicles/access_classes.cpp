#include "profiles/vehicles/access_classes.hpp"

#include <fmt/core.h>

namespace sidestep {
namespace {

AccessValues read_access_values(const Setting& access) {
    // The first five keys are in the order of `AccessLevel`.
    constexpr std::array<std::string_view, 6> keys{"open",    "pushing", "no_through",
                                                   "private", "closed",  "keys"};
    access.expect_keys(keys);
    AccessValues values;
    for (std::size_t kind = 0; kind <= index(AccessLevel::closed); ++kind)
        if (const Setting* list = access.find(keys[kind]))
            for (const std::string& value : list->as_texts())
                values.emplace_back(value, id_at<AccessLevel>(kind));
    return values;
}

std::vector<SizeLimitRule> read_size_limit_rules(const Setting& limits) {
    std::array<std::string_view, dimensions.size()> names;
    std::ranges::transform(dimensions, names.begin(), [](Dimension dimension) { return name_of(dimension); });
    std::vector<SizeLimitRule> rules;
    for (const Setting& entry : limits.entries()) {
        const Dimension dimension = dimensions[position_or_fail(entry, "key", entry.key, names)];
        entry.expect_keys({"keys", "if_unclear", "scaled_keys", "measured_keys"});
        const double if_unclear = entry.require("if_unclear").as_number(0, 100);
        for (const std::string& key : entry.require("keys").as_texts())
            rules.push_back({dimension, key, if_unclear});
        for (const Setting& key : entry.table("scaled_keys").entries()) {
            const double factor = key.as_number(0.01, 100);
            rules.push_back({dimension, key.key, if_unclear / factor, factor});
        }
        if (const Setting* measured = entry.find("measured_keys"))
            for (const std::string& key : measured->as_texts())
                rules.push_back({.dimension = dimension, .key = key, .is_measurement = true});
    }
    return rules;
}

}  // namespace

AccessClasses::AccessClasses(const Setting& profile, std::span<const Preset> presets, KeyTable& keys)
    : AccessClasses{profile, presets, read_access_values(profile.require("access")),
                    read_size_limit_rules(profile.table("size_limits")), keys} {}

AccessClasses::AccessClasses(const Setting& profile, std::span<const Preset> presets,
                             const AccessValues& values, std::span<const SizeLimitRule> limits,
                             KeyTable& keys)
    : on_foot_{Modes{{"foot"}}, values, keys},
      hours_{keys},
      access_ignored_{profile.table("ignore_access"), keys},
      pushes_against_oneway_{profile.table("pushing").bool_or("against_oneway", false)},
      junction_key_{keys.intern("junction")} {
    for (const Preset& preset : presets) {
        if (index_of(preset) < classes_.size()) continue;
        if (classes_.size() == capacity)
            profile.require("vehicles")
                .require(preset.vehicle.name)
                .fail(fmt::format("a profile holds at most {} different lists of access_keys", capacity));
        const Modes& modes = preset.modes;
        classes_.push_back({modes,
                            preset.obeys_access,
                            {modes, values, keys},
                            {modes, keys},
                            {limits, modes, keys},
                            {modes, keys},
                            modes.variants_of("opening_hours", keys)});
    }
    for (std::size_t vehicle = 0; vehicle < presets.size(); ++vehicle)
        classes_[index_of(presets[vehicle])].vehicles |= std::uint64_t{1} << vehicle;
}

LoadBanReader::Vehicles AccessClasses::vehicles_by_kind() const {
    LoadBanReader::Vehicles kinds;
    for (const AccessClass& access_class : classes_) {
        if (!access_class.modes.has("motor_vehicle")) continue;
        kinds.motorised |= access_class.vehicles;
        if (!access_class.obeys_access) continue;
        kinds.obedient |= access_class.vehicles;
        if (access_class.modes.has("hgv")) kinds.heavy_goods |= access_class.vehicles;
    }
    return kinds;
}

/// A roundabout has no pavement on its inside, so a cyclist rides round it.
bool AccessClasses::may_push_against(const TagSet& tags) const {
    const KnownTag* junction = tags.find(junction_key_, Direction::forward);
    return pushes_against_oneway_ &&
           (junction == nullptr || !text::is_one_of(junction->value(), {"roundabout", "circular"}));
}

std::size_t AccessClasses::index_of(const Preset& preset) const {
    const auto found = std::ranges::find_if(classes_, [&](const AccessClass& access_class) {
        return access_class.modes == preset.modes && access_class.obeys_access == preset.obeys_access;
    });
    return found - classes_.begin();
}

AccessClasses::Results AccessClasses::evaluate(const TagSet& tags, Subject subject, Direction direction,
                                               bool has_trailer) const {
    const bool heeds_access = !access_ignored_.holds(tags, subject, direction);
    Results results;
    const bool is_way = subject == Subject::way;
    const AccessResult by_hours = hours_.read(tags, is_way, direction);
    if (heeds_access) (results[pedestrian] = on_foot_.read(tags, direction)) |= by_hours;
    for (std::size_t number = 0; number < classes_.size(); ++number) {
        const AccessClass& access_class = classes_[number];
        AccessResult& result = results[number];
        if (heeds_access) {
            result = access_class.access.read(tags, direction);
            result |= hours_.read_own(tags, access_class.own_hours, is_way, direction).value_or(by_hours);
        }
        if (is_way) {
            const AccessResult flow = access_class.oneway.read(tags, direction);
            result |= flow.has(AccessLevel::barred) && may_push_against(tags)
                          ? AccessResult{AccessLevel::pushing}
                          : flow;
        }
        if (result.has(AccessLevel::pushing)) result |= results[pedestrian];
        result |= access_class.limits.read(tags, is_way, direction, has_trailer);
    }
    return results;
}

}  // namespace sidestep
