#include "profiles/vehicles/labeller.hpp"

#include <fmt/core.h>

#include "profiles/tags/size.hpp"

namespace sidestep {
namespace {

double max_of(const Labels& limits, Dimension dimension) {
    return limits.limit(dimension).value_or(no_size_limit);
}

/// The scoped ban for one size limit. It binds every class that has exactly that limit. Classes that may not
/// use the road at all are included, so that fewer distinct bans arise.
ScopedBan ban_at(std::span<const AccessClass> classes, const AccessClasses::Results& results,
                 Dimension dimension, double max, bool spares_destination) {
    ScopedBan ban{Trait::oversize, 0, spares_destination, dimension, max};
    for (std::size_t number = 0; number < classes.size(); ++number)
        if (max_of(spares_destination ? results[number].through_limits() : results[number].limits(),
                   dimension) == max)
            ban.vehicles |= classes[number].vehicles;
    return ban;
}

AccessLevel read_access_level(const Setting& access) {
    constexpr std::array<std::string_view, 6> names{"private",          "no_through", "part_time_ban",
                                                    "part_time_access", "seasonal",   "pushing"};
    constexpr std::array levels{AccessLevel::private_only,  AccessLevel::no_through,
                                AccessLevel::part_time_ban, AccessLevel::part_time_access,
                                AccessLevel::seasonal,      AccessLevel::pushing};
    return levels[access.as_choice("kind of access", names)];
}

Exemption exemption_for(AccessLevel level) {
    switch (level) {
        case AccessLevel::no_through: return Exemption::no_through;
        case AccessLevel::part_time_access:
        case AccessLevel::part_time_ban: return Exemption::part_time_ban;
        case AccessLevel::private_only: return Exemption::private_road;
        case AccessLevel::seasonal: return Exemption::seasonal;
        default: return Exemption::other;
    }
}

}  // namespace

Labels split_limits(std::span<const AccessClass> classes, const AccessClasses::Results& results,
                    std::uint32_t users, ScopedBans& bans) {
    const auto is_plain = [&](const AccessResult& result) {
        return result.limits() == results[0].limits() && result.through_limits() == Labels{};
    };
    if (std::all_of(results.begin(), results.begin() + classes.size(), is_plain)) return results[0].limits();

    const auto for_users = [&](auto&& visit) {
        for (std::size_t number = 0; number < classes.size(); ++number)
            if ((users >> number & 1U) != 0) visit(results[number]);
    };
    Labels common;
    for (const Dimension dimension : dimensions) {
        double loosest = 0;
        for_users([&](const AccessResult& result) {
            loosest = std::max(loosest, max_of(result.limits(), dimension));
        });
        if (loosest != no_size_limit) common = join(common, Labels::limit(dimension, loosest));
        const auto add = [&](double max, bool spares_destination) {
            const ScopedBan ban = ban_at(classes, results, dimension, max, spares_destination);
            if (std::ranges::count(bans, ban) == 0) bans.push_back(ban);
        };
        for_users([&](const AccessResult& result) {
            const double max = max_of(result.limits(), dimension);
            if (max < loosest) add(max, false);
            if (const double through = max_of(result.through_limits(), dimension); through < max)
                add(through, true);
        });
    }
    return common;
}

Labeller::Labeller(const Setting& profile, const AccessClasses& classes, std::span<const Preset> presets,
                   KeyTable& keys)
    : classes_{classes.all()}, class_flags_(classes.all().size()) {
    for (ClassFlags& access_class : class_flags_) access_class.ban = new_flag();
    for (const Setting& entry : profile.table("labels").entries()) add_label(entry, classes, presets, keys);
    // The extractor adds the label `border` later, which is too late for a preset that avoids it.
    const auto names_border = [](const Preset& preset) {
        return std::ranges::any_of(
                   preset.choices,
                   [](const Preset::Choice& choice) { return choice.label->as_text() == "border"; }) ||
               std::ranges::count(preset.discouragements, "border", &Preset::Discouragement::label) > 0;
    };
    if (profile.table("labels").find("border") == nullptr && std::ranges::any_of(presets, names_border))
        add_label({.key = "border", .place = profile.place}, classes, presets, keys);
    for (std::size_t number = 0; number < class_flags_.size(); ++number)
        ban_unlabelled_levels(class_flags_[number], classes.all()[number].obeys_access);
    for (const Preset& preset : presets)
        vehicles_.push_back(vehicle_of(preset, class_flags_[classes.index_of(preset)]));
}

void Labeller::add_label(const Setting& entry, const AccessClasses& classes, std::span<const Preset> presets,
                         KeyTable& keys) {
    entry.expect_keys(
        {"description", "ways", "nodes", "per_vehicle", "access", "closed_to", "avoided", "open_at_ends"});
    expect_url_safe(entry, entry.key);
    if (labels_.size() == max_labels || flags_used_ + class_flags_.size() > Flags::capacity)
        entry.fail(fmt::format(R"(no room for "{}": a dataset has at most {} labels and {} flags; )"
                               "remove a label by setting it to false under [labels]",
                               entry.key, max_labels, Flags::capacity));
    const Setting* access = entry.find("access");
    const bool has_condition = entry.find("ways") != nullptr || entry.find("nodes") != nullptr;
    const bool per_vehicle = entry.bool_or("per_vehicle", access != nullptr);
    if (access != nullptr && !per_vehicle) access->fail(R"(a label with "access" always differs by vehicle)");

    Flags flag;
    Flags all_flags;
    for (std::size_t number = 0; number < class_flags_.size(); ++number) {
        ClassFlags& access_class = class_flags_[number];
        if (per_vehicle || number == 0) {
            all_flags |= flag = new_flag();
            const Modes modes = per_vehicle ? classes.all()[number].modes : Modes{};
            if (has_condition) conditions_.emplace_back(TagCondition{entry, keys, modes}, flag);
        }
        access_class.label_flags.push_back(flag);
        if (access == nullptr) continue;
        const AccessLevel level = read_access_level(*access);
        access_class.by_level.emplace_back(level, flag);
        access_class.restricting[labels_.size()] = level != AccessLevel::pushing;
    }
    if (const Setting* closed_to = entry.find("closed_to"))
        add_closure(*closed_to, all_flags, classes, presets);
    avoided_by_all_[labels_.size()] = entry.bool_or("avoided", false);
    const Setting* description = entry.find("description");
    labels_.push_back({entry.key, description != nullptr ? description->as_text() : "",
                       entry.bool_or("open_at_ends", false),
                       access != nullptr ? exemption_for(read_access_level(*access)) : Exemption::other,
                       entry.find("closed_to") != nullptr});
}

void Labeller::add_closure(const Setting& closed_to, const Flags& flag, const AccessClasses& classes,
                           std::span<const Preset> presets) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets) names.emplace_back(preset.vehicle.name);
    names.emplace_back("pedestrian");
    ClassSet set = 0;
    for (const Setting& item : closed_to.items()) {
        const std::size_t preset = item.as_choice("vehicle", names);
        set |=
            1U << (preset < presets.size() ? classes.index_of(presets[preset]) : AccessClasses::pedestrian);
    }
    if (set == 0) closed_to.fail(R"("closed_to" needs a vehicle)");
    closures_.emplace_back(set, flag);
    for (std::size_t number = 0; number < class_flags_.size(); ++number)
        if (set == 1U << number) class_flags_[number].restricting[labels_.size()] = true;
}

void Labeller::ban_unlabelled_levels(ClassFlags& access_class, bool obeys_access) {
    access_class.banning = AccessResult{AccessLevel::barred};
    if (!obeys_access) {
        access_class.restricting.reset();
        return;
    }
    const ClassSet alone = 1U << (&access_class - class_flags_.data());
    if (std::ranges::count(closures_, alone, &std::pair<ClassSet, Flags>::first) == 0)
        access_class.banning |= AccessResult{AccessLevel::closed};
    for (const AccessLevel level :
         {AccessLevel::no_through, AccessLevel::private_only, AccessLevel::part_time_ban,
          AccessLevel::part_time_access, AccessLevel::seasonal})
        if (std::ranges::count(access_class.by_level, level, &std::pair<AccessLevel, Flags>::first) == 0)
            access_class.banning |= AccessResult{level};
}

Vehicle Labeller::vehicle_of(const Preset& preset, const ClassFlags& access_class) const {
    Vehicle vehicle = preset.vehicle;
    vehicle.label_flags = access_class.label_flags;
    vehicle.banned = access_class.ban;
    vehicle.avoids = avoided_by_all_ | access_class.restricting;
    std::vector<std::string_view> names;
    for (const LabelName& label : labels_) names.emplace_back(label.name);
    for (const auto& [label, is_avoided] : preset.choices)
        vehicle.avoids[label->as_choice("label", names)] = is_avoided;
    for (const auto& [origin, label, factor] : preset.discouragements)
        vehicle.discourages[position_or_fail(*origin, "label", label, names)] = factor;
    return vehicle;
}

std::optional<Labels> Labeller::of_access(const AccessClasses::Results& results, ScopedBans& bans) const {
    Flags flags;
    ClassSet users = 0;
    for (std::size_t number = 0; number < class_flags_.size(); ++number) {
        const ClassFlags& access_class = class_flags_[number];
        const AccessResult& result = results[number];
        if (result.shares_level(access_class.banning)) {
            flags |= access_class.ban;
            continue;
        }
        users |= 1U << number;
        for (const auto& [level, flag] : access_class.by_level)
            if (result.has(level)) flags |= flag;
    }
    if (users == 0) return std::nullopt;
    ClassSet closed = 0;
    for (std::size_t number = 0; number < results.size(); ++number)
        if (results[number].has(AccessLevel::closed)) closed |= 1U << number;
    for (const auto& [set, flag] : closures_)
        if ((closed & set) == set) flags |= flag;
    return join(Labels{flags}, split_limits(classes_, results, users, bans));
}

Labels Labeller::ban_on_all() const {
    Flags flags;
    for (const ClassFlags& access_class : class_flags_) flags |= access_class.ban;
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
