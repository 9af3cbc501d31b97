#include "router/server/backend.hpp"

namespace sidestep {

void ApiBackend::write_metrics(Metrics& metrics) const {
    const Router& router = api_.router();
    const auto for_each_dataset = [&](const char* name, const char* help, auto value_of) {
        metrics.begin(name, help);
        for (std::size_t number = 0; number < router.datasets().size(); ++number)
            metrics.add(value_of(number), {{"dataset", std::to_string(number)},
                                           {"profile", router.datasets()[number].catalog.profile}});
    };
    const auto for_each_cache = [&](const char* name, const char* help, auto statistic) {
        for_each_dataset(name, help,
                         [&](std::size_t number) { return router.cache_statistics(number).*statistic; });
    };
    for_each_dataset("sidestep_dataset_age_seconds", "Time since the dataset was written.",
                     [&](std::size_t number) {
                         return Seconds{std::filesystem::file_time_type::clock::now() -
                                        router.datasets()[number].written_at}
                             .count();
                     });
    for_each_dataset("sidestep_dataset_bytes", "Size of the dataset.",
                     [&](std::size_t number) { return router.datasets()[number].bytes; });
    const auto for_each_file = [&](const char* name, const char* help, auto value_of) {
        metrics.begin(name, help);
        for (std::size_t number = 0; number < router.datasets().size(); ++number)
            for (const SpeedFileStatus& file : router.speed_files(number))
                metrics.add(value_of(file), {{"dataset", std::to_string(number)}, {"file", file.name}});
    };
    for_each_file("sidestep_traffic_age_seconds", "Time since the speed file's rows in use were written.",
                  [](const SpeedFileStatus& file) { return file.age.value_or(INFINITY); });
    for_each_file("sidestep_traffic_error", "1 while the file is refused.",
                  [](const SpeedFileStatus& file) { return !file.error.empty(); });
    for_each_file("sidestep_traffic_lapsed", "1 while its speeds have lapsed.",
                  std::mem_fn(&SpeedFileStatus::has_lapsed));
    for_each_file("sidestep_traffic_rows", "Its rows in use.", std::mem_fn(&SpeedFileStatus::rows));
    for_each_file("sidestep_traffic_matched_rows", "Those that name a road.",
                  std::mem_fn(&SpeedFileStatus::matched_rows));
    for_each_cache("sidestep_cache_hits_total", "Searches that found a core for their rules.",
                   &CacheStatistics::hits);
    for_each_cache("sidestep_cache_misses_total", "Searches of the uncustomised core.",
                   &CacheStatistics::misses);
    for_each_cache("sidestep_cache_contractions_total", "Customisations of the core.",
                   &CacheStatistics::contractions);
    for_each_cache("sidestep_cache_evictions_total", "Cores dropped to make room.",
                   &CacheStatistics::evictions);
    for_each_cache("sidestep_cache_entries", "Cores and landmark sets in the cache.",
                   &CacheStatistics::entries);
    for_each_cache("sidestep_cache_bytes", "Memory that they take.", &CacheStatistics::bytes);
}

}  // namespace sidestep
