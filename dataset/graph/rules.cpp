#include "dataset/graph/rules.hpp"

namespace sidestep {
namespace {

Bulk bulk_of(const Size& size, const Load& load, const Vehicle& preset) {
    const unsigned hazmat = load.hazmat.traits();
    bool is_larger =
        (hazmat & ~preset.load.hazmat.traits()) != 0 || (load.has_trailer && !preset.load.has_trailer);
    for (const Dimension dimension : dimensions)
        is_larger = is_larger || size[dimension] > preset.size[dimension];
    if (is_larger) return Bulk::larger;
    const bool is_same = size == preset.size && hazmat == preset.load.hazmat.traits() &&
                         load.has_trailer == preset.load.has_trailer;
    return is_same ? Bulk::as_preset : Bulk::smaller;
}

}  // namespace

Rules::Rules(const Catalog& catalog, std::size_t vehicle_number, const LabelChoice& avoid,
             const LabelChoice& allow, const Size& vehicle_size, const Load& vehicle_load,
             std::optional<TravelTime> travel_time)
    : vehicle{vehicle_number},
      avoided{avoid},
      allowed{allow},
      size{vehicle_size},
      load{vehicle_load},
      time{travel_time},
      bulk{bulk_of(size, load, catalog.vehicles[vehicle])} {
    const Vehicle& preset = catalog.vehicles[vehicle];
    const LabelChoice by_default = preset.avoids & ~allow & ~avoid;
    Flags banned = preset.banned | preset.flags_of(avoid);
    for (std::size_t label = 0; label < catalog.labels.size(); ++label) {
        if (!by_default[label]) continue;
        if (catalog.labels[label].open_at_ends)
            avoid_but_at_ends(preset.label_flags[label], catalog.labels[label].exemption);
        else
            banned |= preset.label_flags[label];
    }
    ends = Filter{banned, size};
    // This keeps out the flags that `avoid_but_at_ends` has given to `through`.
    through = ends.avoiding(through.avoided());
    obey(catalog, [&](const ScopedBan& ban) { return ban.binds(vehicle, size, load); });
    untimed_through = through;
    untimed_ends = ends;
    if (!time || time->is_implied) return;
    // Under this flag, the timetable may have a ban that a request with no time is spared.
    untimed_through = untimed_through.avoiding(catalog.timed_speed_flag);
    // To avoid a label that says "closed at times" is to avoid its roads at all times. A toll follows the
    // clock.
    LabelChoice at_all_times;
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        at_all_times[label] = avoid[label] && (catalog.labels[label].exemption == Exemption::part_time_ban ||
                                               catalog.labels[label].exemption == Exemption::seasonal);
    const Flags lifted = catalog.timed_flags.without(preset.flags_of(at_all_times));
    through = through.allowing(lifted);
    ends = ends.allowing(lifted);
    for (Flags& flags : exempted) flags = flags.without(lifted);
}

Rules::Rules(const Catalog& catalog, std::size_t vehicle_number)
    : Rules{catalog,
            vehicle_number,
            {},
            {},
            catalog.vehicles[vehicle_number].size,
            catalog.vehicles[vehicle_number].load} {}

void Rules::avoid_but_at_ends(const Flags& flags, Exemption exemption) {
    through = through.avoiding(flags);
    exempted[index(exemption)] |= flags;
    useful_exemptions |= bit_of(exemption);
}

Exemptions Rules::exemptions_for(const Labels& labels) const {
    Exemptions needed = 0;
    if (through.permits(labels)) return needed;
    for (std::size_t exemption = 0; exemption < exemption_count; ++exemption)
        if (labels.flags().intersects(exempted[exemption])) needed |= bit_of(id_at<Exemption>(exemption));
    return needed;
}

}  // namespace sidestep
