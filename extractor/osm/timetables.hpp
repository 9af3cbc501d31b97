#pragma once

#include <map>
#include <vector>

#include "base/util/interner.hpp"
#include "dataset/graph/graph.hpp"
#include "profiles/vehicles/map_flags.hpp"

namespace sidestep {

/// The labels of a road or turn at an unknown time, and its timetable.
struct TimedLabels {
    Labels labels;
    TimetableId timetable{};

    friend bool operator==(const TimedLabels&, const TimedLabels&) = default;
};

/// An entry in the table of distinct `Speeds::of_variants`. Entry 0 is the empty list.
enum class VariantSpeedsId : std::uint32_t {};

/// Collects the distinct timetables and paces of a map.
class Timetables {
public:
    /// Allocates the flags that `attributes` need, and interns their timetable.
    TimedLabels add(const TimedEdgeAttributes& attributes, MapFlags& flags);
    /// The timetable with the cases of `one` and `other`, for a turn to which both apply.
    TimetableId joined(TimetableId one, TimetableId other);
    VariantSpeedsId intern(const std::vector<VariantSpeed>& speeds);
    PaceId pace_of(const MetricSpeeds& speeds, VariantSpeedsId of_variants, const Catalog& catalog) {
        return pace_of({speeds, variant_speeds_[index(of_variants)]}, catalog);
    }

    /// Fills the graph's timetables and paces, and adds their labels to `labels`.
    void store(const Catalog& catalog, Interner<LabelsId, Labels, Labels::Hash>& labels,
               GraphData& data) const;

private:
    using Cases = std::vector<TimedCase>;
    /// Each time metric's pace, and its entry in `pace_limits`.
    using Paces = std::vector<std::pair<Pace, std::uint16_t>>;

    TimetableId intern(const Cases& cases);
    PaceId pace_of(const Speeds& speeds, const Catalog& catalog);

    /// The cases refer to `labels_` until they are stored.
    std::vector<Cases> timetables_{Cases{}};
    std::map<Cases, TimetableId> ids_{{Cases{}, TimetableId{}}};
    Interner<LabelsId, Labels, Labels::Hash> labels_;
    std::map<Paces, PaceId> pace_ids_;
    std::vector<std::vector<VariantSpeed>> variant_speeds_{std::vector<VariantSpeed>{}};
    std::map<std::vector<VariantSpeed>, VariantSpeedsId> variant_speed_ids_;
};

}  // namespace sidestep
