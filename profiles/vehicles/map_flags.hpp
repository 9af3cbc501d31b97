#pragma once

#include <map>

#include "core/graph/catalog.hpp"
#include "profiles/tags/timing.hpp"

namespace sidestep {

/// Hands out the flags that a profile leaves free to what a map turns out to need: zones, scoped bans and
/// conditions on time. It records each in the catalog.
class MapFlags {
public:
    MapFlags() = default;
    MapFlags(Catalog catalog, std::size_t flags_used)
        : catalog_{std::move(catalog)}, flags_used_{flags_used} {}

    const Catalog& catalog() const { return catalog_; }
    bool has_free_flag() const { return flags_used_ < Flags::capacity; }
    bool has_run_out() const { return has_run_out_; }

    /// Adds a label that no tag sets, or finds the one of that name, and returns the flags for a road that
    /// has it. Throws `Error` if the name cannot go into a URL, or if no flag is left.
    Labels add_label(std::string_view name, std::string_view description = {});
    /// The labels of a road across a border. The first call adds the label `border`, if a flag is left for
    /// it.
    Labels border_labels(bool marks_every_crossing);

    /// The labels for a road or turn with `bans`. A new ban takes a flag. Once none is left, a size limit
    /// binds every vehicle, and a ban on a load clears `Catalog::has_load_bans`.
    Labels labels_for(std::span<const ScopedBan> bans);
    /// The labels for a road or turn with `terms`: those above, and a timed flag for each that holds only at
    /// times.
    Labels labels_for(const TimedTerms& terms);
    /// The twin of a flag, which means the same to a request with no time, and which one with a time lifts.
    /// If none is left, this is the flag itself, which then holds at all times.
    Flags timed_twin_of(std::size_t flag);
    Flags timed_speed_flag();
    /// The position of a schedule in `Catalog::conditions`.
    std::uint32_t condition_number(const std::string& schedule);

private:
    Flags take_timed_flag();

    Catalog catalog_;
    std::size_t flags_used_ = 0;
    bool has_run_out_ = false;
    std::map<std::size_t, Flags> twins_;
    std::map<std::string, std::uint32_t> condition_numbers_;
};

}  // namespace sidestep
