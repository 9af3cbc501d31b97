#include <algorithm>

#include "base/util/text_file.hpp"
#include "router/library/datasets/opening.hpp"
#include "router/library/services/route.hpp"
#include "router/live/speed_feed.hpp"

namespace sidestep {
namespace {

constexpr std::size_t max_speed_files = 100;

/// Truncates a point to 5 decimals, which is short to print and still on the road.
Coordinate shortened(Coordinate point) {
    constexpr std::int32_t step = 100;
    return {point.x / step * step, point.y / step * step};
}

Languages read_languages(std::span<const std::filesystem::path> files) {
    Languages languages;
    for (const std::filesystem::path& file : files) {
        Language language = Language::parse(read_text_file(file), file.string());
        if (std::ranges::count(languages.own, language.code, &Language::code) > 0)
            throw Error{"{}: an earlier file has the language {} too", file.string(),
                        text::quoted(language.code)};
        languages.own.push_back(std::move(language));
    }
    return languages;
}

}  // namespace

SpeedFiles::SpeedFiles(const std::vector<std::filesystem::path>& paths, const SpeedFileOptions& settings)
    : options{settings} {
    if (paths.size() > max_speed_files) throw UsageError{"give at most {} speed files", max_speed_files};
    for (const std::filesystem::path& path : paths) {
        names.push_back(SpeedFile{path}.source_name());
        if (std::ranges::count(paths, path) > 1)
            throw UsageError{"the speed file {} is given twice", path.string()};
        const bool is_unique =
            std::ranges::count(paths, path.filename(), [](auto& any) { return any.filename(); }) == 1;
        feeds.push_back(
            std::make_shared<SpeedFeed>(path, is_unique ? path.filename() : path, feeds.size(), settings));
    }
}

RouterState::RouterState(const std::vector<Dataset>& datasets, const RouterOptions& options,
                         Languages own_languages, const Deadline& deadline)
    : limits{options.limits}, languages{std::move(own_languages)}, speeds{options.speeds} {
    const auto drives = [](const Dataset& dataset) { return dataset.catalog().mode == "driving"; };
    std::vector<std::shared_ptr<LiveRoads>> fed;
    for (const Dataset& dataset : datasets) {
        // The speeds of motor traffic must not carry walkers and cyclists along.
        const bool is_fed =
            !speeds.feeds.empty() && (drives(dataset) || std::ranges::none_of(datasets, drives));
        roads.push_back(std::make_shared<LiveRoads>(
            dataset, EngineOptions{options.cache_bytes, is_fed ? speeds.names : std::vector<std::string>{}},
            speeds.options.log));
        infos.push_back(info_of(dataset));
        if (is_fed) fed.push_back(roads.back());
        if (is_fed && speeds.options.follows) roads.back()->stored()->road_index().prepare();
    }
    for (const auto& feed : speeds.feeds) feed->attach(fed);
    for (const auto& dataset : roads) dataset->start(deadline);
}

Router::Router(const std::vector<Source>& sources, const RouterOptions& options, const Loading& loading) {
    // Read the language files first, so that a mistake in one shows before the long work of preparing a map.
    Languages languages = read_languages(options.languages);
    state_ = std::make_shared<const RouterState>(open_sources(sources, loading), options,
                                                 std::move(languages), loading.stop);
}

std::span<const DatasetInfo> Router::datasets() const { return state_->infos; }
std::size_t Router::dataset_for(std::string_view vehicle) const {
    return choose_vehicle(*state_, vehicle).dataset;
}
CacheStatistics Router::cache_statistics(std::size_t dataset) const {
    return state_->engine(dataset).cache_statistics();
}
std::vector<SpeedFileStatus> Router::speed_files(std::size_t dataset) const {
    std::vector<SpeedFileStatus> files;
    for (const auto& feed : state_->speeds.feeds)
        if (auto status = feed->status_in(*state_->roads.at(dataset))) files.push_back(*std::move(status));
    return files;
}
const RequestLimits& Router::limits() const { return state_->limits; }
std::vector<std::string_view> Router::language_codes() const { return state_->languages.codes(); }

void Router::customise_presets(const Deadline& deadline) const {
    for (const auto& roads : state_->roads) roads->prepare_presets(deadline);
}

void Router::verify_checksums(const Deadline& deadline) const {
    for (const auto& roads : state_->roads) roads->stored()->dataset().verify_checksums(deadline);
}

std::optional<std::array<Coordinate, 2>> Router::example_stops(std::size_t dataset,
                                                               const Deadline& deadline) const {
    // Roads are numbered along a space-filling curve, so a gap in ids bounds a distance. Begin with two roads
    // at most a city apart, and shrink the gap.
    constexpr std::size_t starts = 8;
    const std::shared_ptr<const Engine>& engine = state_->roads.at(dataset)->stored();
    CheckedRequest request{engine, Rules{engine->catalog(), 0}, &deadline};
    const Graph& graph = engine->graph();
    const std::size_t count = graph.roads.size();
    if (count == 0) return std::nullopt;
    for (std::size_t gap = std::min<std::size_t>(count / 2, 40'000);; gap /= 4) {
        for (std::size_t start = 0; start < starts; ++start) {
            const std::size_t first = (count / 4 + start * count / starts) % count;
            const auto from = graph.points_of(id_at<RoadId>(first));
            const auto to = graph.points_of(id_at<RoadId>((first + gap) % count));
            for (const auto& stops : {std::array{shortened(from.front()), shortened(to.back())},
                                      std::array{shortened(to.back()), shortened(from.front())}}) {
                request.stops = {{stops[0]}, {stops[1]}};
                const auto found = try_route(request, request.rules, false);
                if (found && found->paths.front().cost.length > 0) return stops;
            }
        }
        if (gap == 0) return std::nullopt;
    }
}

}  // namespace sidestep
