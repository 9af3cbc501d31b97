#include "profiles/vehicles/map_flags.hpp"

#include <algorithm>

#include "core/util/error.hpp"
#include "core/util/strings.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/vehicles/presets.hpp"

namespace sidestep {
namespace {

std::string name_as_requested(std::string_view name) {
    std::string url_name = text::lower_case(without_blanks(name));
    std::ranges::replace(url_name, ' ', '_');
    return url_name;
}

}  // namespace

Labels MapFlags::add_label(std::string_view name, std::string_view description) {
    const std::string url_name = name_as_requested(name);
    if (!is_url_safe(url_name))
        throw Error{R"(the label "{}" goes into URLs, so use only a-z, 0-9, _ and -)", name};
    if (!catalog_.find_label(url_name)) {
        if (!has_free_flag())
            throw Error{R"(no room for the label "{}": all {} flags are taken; use fewer labels)", name,
                        Flags::capacity};
        catalog_.labels.push_back({url_name, std::string{description}});
        for (Vehicle& vehicle : catalog_.vehicles) vehicle.label_flags.push_back(Flags::only(flags_used_));
        ++flags_used_;
    }
    const std::size_t label = *catalog_.find_label(url_name);
    Flags flags;
    for (const Vehicle& vehicle : catalog_.vehicles) flags |= vehicle.label_flags[label];
    return Labels{flags};
}

Labels MapFlags::border_labels(bool marks_every_crossing) {
    if (!has_free_flag() && !catalog_.find_label("border")) return {};
    const Labels labels = add_label("border", "Crosses a national border");
    for (std::size_t flag = 0; flag < Flags::capacity; ++flag)
        if (labels.flags().has(flag) && marks_every_crossing) catalog_.crossing_flag = flag;
    return labels;
}

Labels MapFlags::labels_for(std::span<const ScopedBan> bans) {
    Labels labels;
    for (const ScopedBan& ban : bans) {
        std::vector<FlaggedBan>& known = catalog_.scoped_bans;
        auto found = std::ranges::find(known, ban, &FlaggedBan::ban);
        // Nodes are read last, and may bring new bans on loads, which no plain limit can stand in for.
        const std::size_t kept_for_loads = ban.is_on_size() ? 4 : 0;
        if (found == known.end() && flags_used_ + kept_for_loads < Flags::capacity) {
            if (ban.is_timed) catalog_.timed_flags |= Flags::only(flags_used_);
            found = known.insert(found, {ban, flags_used_++});
        }
        has_run_out_ = has_run_out_ || found == known.end();
        if (found != known.end())
            labels = join(labels, Labels{Flags::only(found->flag)});
        else if (ban.is_timed)
            labels =
                join(labels, labels_for(std::array{ScopedBan{ban.trait, ban.vehicles, ban.spares_destination,
                                                             ban.dimension, ban.max}}));
        else if (ban.trait == Trait::oversize)
            labels = join(labels, Labels::limit(ban.dimension, ban.max));
        else if (!ban.is_on_size())
            catalog_.has_load_bans = false;
    }
    return labels;
}

Labels MapFlags::labels_for(const TimedTerms& terms) {
    Labels labels = join(terms.labels, labels_for(terms.bans));
    if (!terms.timing) return labels;
    for (std::size_t flag = 0; flag < Flags::capacity; ++flag)
        if (terms.timing->part_time_flags.has(flag))
            labels = join(labels.without(Flags::only(flag)), Labels{timed_twin_of(flag)});
    return terms.timing->changes_speed ? join(labels, Labels{timed_speed_flag()}) : labels;
}

Flags MapFlags::timed_twin_of(std::size_t flag) {
    if (const auto known = twins_.find(flag); known != twins_.end()) return known->second;
    const Flags twin = take_timed_flag();
    if (!twin.any()) return Flags::only(flag);
    for (Vehicle& vehicle : catalog_.vehicles) {
        if (vehicle.banned.has(flag)) vehicle.banned |= twin;
        for (Flags& flags : vehicle.label_flags)
            if (flags.has(flag)) flags |= twin;
    }
    return twins_[flag] = twin;
}

Flags MapFlags::timed_speed_flag() {
    if (!catalog_.timed_speed_flag.any()) catalog_.timed_speed_flag = take_timed_flag();
    return catalog_.timed_speed_flag;
}

/// Twins leave at least as many flags as they take, for scoped bans.
Flags MapFlags::take_timed_flag() {
    if (Flags::capacity - flags_used_ <= twins_.size() + 4) {
        has_run_out_ = true;
        return {};
    }
    catalog_.timed_flags |= Flags::only(flags_used_);
    return Flags::only(flags_used_++);
}

std::uint32_t MapFlags::condition_number(const std::string& schedule) {
    const auto [entry, is_new] = condition_numbers_.try_emplace(schedule, catalog_.conditions.size());
    if (is_new) catalog_.conditions.push_back(schedule);
    return entry->second;
}

}  // namespace sidestep
