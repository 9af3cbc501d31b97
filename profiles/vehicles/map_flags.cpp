#include "profiles/vehicles/map_flags.hpp"

#include "base/util/error.hpp"
#include "profiles/vehicles/presets.hpp"

namespace sidestep {

Labels MapFlags::add_label(std::string_view name, std::string_view description) {
    const std::string url_name = label_name_of(name);
    if (!is_url_safe(url_name))
        throw Error{R"(the label "{}" goes into URLs, so use only a-z, 0-9, _ and -)", name};
    if (!catalog_.find_label(url_name)) {
        if (catalog_.labels.size() == max_labels)
            throw Error{R"(no room for the label "{}": a dataset has at most {} labels; give zones that are )"
                        "always avoided together the same label",
                        name, max_labels};
        catalog_.labels.push_back({url_name, std::string{description}});
        const Flags flag = Flags::only(take_flag(false));
        for (Vehicle& vehicle : catalog_.vehicles) vehicle.label_flags.push_back(flag);
    }
    const std::size_t label = *catalog_.find_label(url_name);
    Flags flags;
    for (const Vehicle& vehicle : catalog_.vehicles) flags |= vehicle.label_flags[label];
    return Labels{flags};
}

Labels MapFlags::border_labels(bool marks_every_crossing) {
    Labels labels = add_label("border", "Crosses a national border");
    if (marks_every_crossing) catalog_.border_flag = labels.flags();
    return labels;
}

Labels MapFlags::labels_for(std::span<const ScopedBan> bans) {
    Flags flags;
    for (const ScopedBan& ban : bans) {
        auto known = ban_flags_.find(ban);
        if (known == ban_flags_.end()) {
            known = ban_flags_.emplace(ban, take_flag(ban.is_timed)).first;
            catalog_.scoped_bans.push_back({ban, known->second});
        }
        flags.add(known->second);
    }
    return Labels{flags};
}

Labels MapFlags::labels_for(const TimedEdgeAttributes& attributes) {
    Labels labels = join(attributes.labels, labels_for(attributes.bans));
    if (!attributes.timing) return labels;
    for (const std::size_t flag : attributes.timing->part_time_flags.members())
        labels = join(labels.without(Flags::only(flag)), Labels{timed_twin_of(flag)});
    const bool needs_mark = attributes.timing->changes_speed || attributes.timing->has_dormant_ban;
    return needs_mark ? join(labels, Labels{timed_speed_flag()}) : labels;
}

Flags MapFlags::timed_twin_of(std::size_t flag) {
    if (const auto known = twins_.find(flag); known != twins_.end()) return known->second;
    const Flags twin = Flags::only(take_flag(true));
    for (Vehicle& vehicle : catalog_.vehicles) {
        if (vehicle.banned.has(flag)) vehicle.banned |= twin;
        for (Flags& flags : vehicle.label_flags)
            if (flags.has(flag)) flags |= twin;
    }
    return twins_[flag] = twin;
}

Flags MapFlags::timed_speed_flag() {
    if (!catalog_.timed_speed_flag.any()) catalog_.timed_speed_flag = Flags::only(take_flag(true));
    return catalog_.timed_speed_flag;
}

std::size_t MapFlags::take_flag(bool is_timed) {
    if (flags_used_ == Flags::capacity)
        throw Error{
            "the map needs over {} flags: {} for its different limits and bans that bind only some vehicles "
            "or hours, and {} for labels. Split the map, or use a profile with fewer vehicles",
            Flags::capacity, ban_flags_.size(), flags_used_ - ban_flags_.size()};
    if (is_timed) catalog_.timed_flags.add(flags_used_);
    return flags_used_++;
}

std::uint32_t MapFlags::condition_number(const std::string& schedule) {
    const auto [entry, is_new] = condition_numbers_.try_emplace(schedule, catalog_.conditions.size());
    if (is_new) catalog_.conditions.push_back(schedule);
    return entry->second;
}

}  // namespace sidestep
