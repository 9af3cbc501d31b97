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
        entry.expect_keys({"keys", "if_unclear"});
        rules.push_back(
            {dimension, entry.require("keys").as_texts(), entry.require("if_unclear").as_number(0, 100)});
    }
    return rules;
}

std::vector<std::string> suffixes_of(std::span<const std::string> modes) {
    std::vector<std::string> suffixes;
    for (const std::string& mode : modes) suffixes.push_back(':' + mode);
    return suffixes;
}

std::vector<std::string> common_suffixes(const Modes& modes) {
    std::vector<std::string> suffixes = suffixes_of(std::span{modes.names}.subspan(modes.own_count));
    suffixes.emplace_back();
    return suffixes;
}

}  // namespace

AccessClasses::AccessClasses(const Setting& profile, std::span<const Preset> presets, KeyTable& keys)
    : AccessClasses{profile, presets, read_access_values(profile.require("access")),
                    read_size_limit_rules(profile.table("size_limits")), keys} {}

AccessClasses::AccessClasses(const Setting& profile, std::span<const Preset> presets,
                             const AccessValues& values, std::span<const SizeLimitRule> limits,
                             KeyTable& keys)
    : on_foot_{Modes{{"foot"}}, values, keys},
      common_limits_{limits, common_suffixes(presets.front().modes), false, keys},
      access_ignored_{profile.table("ignore_access"), keys},
      pushes_against_oneway_{profile.table("pushing").bool_or("against_oneway", false)} {
    for (const Preset& preset : presets) {
        if (index_of(preset) < classes_.size()) continue;
        if (classes_.size() == capacity)
            profile.require("vehicles")
                .require(preset.vehicle.name)
                .fail(fmt::format("a profile holds at most {} different lists of access_keys", capacity));
        const Modes& modes = preset.modes;
        const auto own_suffixes = suffixes_of(std::span{modes.names}.first(modes.own_count));
        classes_.push_back({modes,
                            preset.obeys_access,
                            {modes, values, keys},
                            {modes, keys},
                            {limits, own_suffixes, true, keys},
                            {modes, keys}});
    }
}

std::size_t AccessClasses::index_of(const Preset& preset) const {
    const auto found = std::ranges::find_if(classes_, [&](const AccessClass& access_class) {
        return access_class.modes == preset.modes && access_class.obeys_access == preset.obeys_access;
    });
    return found - classes_.begin();
}

AccessClasses::Results AccessClasses::evaluate(const TagSet& tags, Subject subject,
                                               Direction direction) const {
    const bool heeds_access = !access_ignored_.holds(tags, subject, direction);
    const AccessResult limits = common_limits_.read(tags, direction);
    Results results;
    if (heeds_access) results[pedestrian] = on_foot_.read(tags, direction);
    for (std::size_t number = 0; number < classes_.size(); ++number) {
        const AccessClass& access_class = classes_[number];
        AccessResult& result = results[number];
        if (heeds_access) result = access_class.access.read(tags, direction);
        if (subject == Subject::way) {
            const AccessResult flow = access_class.oneway.read(tags, direction);
            result |= flow.has(AccessLevel::barred) && pushes_against_oneway_
                          ? AccessResult{AccessLevel::pushing}
                          : flow;
        }
        if (result.has(AccessLevel::pushing)) result |= results[pedestrian];
        result |= limits;
        result |= access_class.limits.read(tags, direction);
    }
    return results;
}

}  // namespace sidestep
