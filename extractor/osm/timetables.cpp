#include "extractor/osm/timetables.hpp"

namespace sidestep {

TimedLabels Timetables::add(const TimedEdgeAttributes& attributes, MapFlags& flags) {
    const Labels labels = flags.labels_for(attributes);
    if (!attributes.timing || !labels.flags().intersects(flags.catalog().timed_flags)) return {labels};
    const Timing& timing = *attributes.timing;
    Cases cases;
    for (std::uint32_t holding = 0; holding < timing.cases.size(); ++holding) {
        const EdgeAttributes& then = timing.cases[holding];
        TimedCase timed{.condition_count = static_cast<std::uint32_t>(timing.schedules.size()),
                        .holding = holding,
                        .labels = labels_.intern(join(then.labels, flags.labels_for(then.bans)))};
        if (timing.changes_speed && then.is_open) timed.pace = pace_of(then.speeds, flags.catalog());
        for (std::size_t at = 0; at < timing.schedules.size(); ++at)
            timed.conditions[at] = flags.condition_number(timing.schedules[at]);
        if (timed.labels != LabelsId{} || timed.pace != none<PaceId>) cases.push_back(timed);
    }
    return {labels, intern(cases)};
}

TimetableId Timetables::joined(TimetableId one, TimetableId other) {
    Cases cases = timetables_[index(one)];
    cases.insert(cases.end(), timetables_[index(other)].begin(), timetables_[index(other)].end());
    return intern(cases);
}

TimetableId Timetables::intern(const Cases& cases) {
    const auto [entry, is_new] = ids_.try_emplace(cases, id_at<TimetableId>(timetables_.size()));
    if (is_new) timetables_.push_back(cases);
    return entry->second;
}

VariantSpeedsId Timetables::intern(const std::vector<VariantSpeed>& speeds) {
    if (speeds.empty()) return {};
    const auto [entry, is_new] =
        variant_speed_ids_.try_emplace(speeds, id_at<VariantSpeedsId>(variant_speeds_.size()));
    if (is_new) variant_speeds_.push_back(speeds);
    return entry->second;
}

PaceId Timetables::pace_of(const Speeds& speeds, const Catalog& catalog) {
    Paces paces(catalog.time_metric_count());
    for (std::size_t metric = 0; metric < paces.size(); ++metric) {
        const Speed& speed = speeds.under(metric, catalog);
        paces[metric] = {speed.pace(catalog), static_cast<std::uint16_t>(speed.limit)};
    }
    return pace_ids_.try_emplace(paces, id_at<PaceId>(pace_ids_.size())).first->second;
}

void Timetables::store(const Catalog& catalog, Interner<LabelsId, Labels, Labels::Hash>& labels,
                       GraphData& data) const {
    data.first_timed_case = {0};
    for (const Cases& cases : timetables_) {
        for (const TimedCase& timed : cases)
            data.timed_cases.emplace_back(timed).labels = labels.intern(labels_[timed.labels]);
        data.first_timed_case.push_back(data.timed_cases.size());
    }
    data.paces.resize(catalog.time_metric_count() * pace_ids_.size());
    data.pace_limits.resize(data.paces.size());
    for (const auto& [paces, id] : pace_ids_)
        for (std::size_t metric = 0; metric < catalog.time_metric_count(); ++metric) {
            const std::size_t at = metric * pace_ids_.size() + index(id);
            std::tie(data.paces[at], data.pace_limits[at]) = paces[metric];
        }
}

}  // namespace sidestep
