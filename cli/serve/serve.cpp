#include "cli/serve/serve.hpp"

#include <sys/resource.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "base/util/file_watch.hpp"
#include "base/util/strings.hpp"
#include "base/util/trim_heap.hpp"
#include "cli/console/failures.hpp"
#include "cli/console/signals.hpp"
#include "cli/sample/sample_town.hpp"
#include "cli/serve/stage.hpp"
#include "router/server/server.hpp"

namespace sidestep {
namespace {

/// The sample town's map in a temporary folder, which is removed again.
class SampleFolder {
public:
    explicit SampleFolder(const std::filesystem::path& data_dir) {
        if (!data_dir.empty()) std::filesystem::create_directories(data_dir);
        std::string name =
            (data_dir.empty() ? std::filesystem::temp_directory_path() : data_dir) / "sidestep-XXXXXX";
        if (!mkdtemp(name.data())) throw Error{"cannot make {}; name a writable --data-dir", name};
        path_ = name;
        if (!(std::ofstream{map()} << sample_town_map() << std::flush))
            throw Error{"cannot write {}; name a --data-dir that has room", map().string()};
    }
    ~SampleFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    std::filesystem::path map() const { return path_ / "sample-town.osm"; }

private:
    std::filesystem::path path_;
};

/// Raises the limit on open files as far as it goes, and returns how many connections that leaves room for.
std::size_t room_for_connections(unsigned threads) {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    const rlim_t for_other_uses = 64 + 3 * threads;
    return files.rlim_cur - std::min(for_other_uses, files.rlim_cur / 2);
}

ServerOptions fitted_to_machine(ServerOptions options, const Log& log) {
    options.threads = tbb::this_task_arena::max_concurrency();
    if (options.workers == 0) options.workers = std::max(2U, options.threads);
    if (const std::size_t room = room_for_connections(options.threads); room < options.max_connections) {
        options.max_connections = room;
        log.write(LogLevel::warning, "the limit on open files lowers --max-connections", {{"to", room}});
    }
    return options;
}

std::string example_options(const Catalog& catalog) {
    std::string options;
    for (const char* label : {"toll", "ferry", "steps"})
        if (catalog.find_label(label)) options += (options.empty() ? "?avoid=" : ",") + std::string{label};
    return options;
}

/// Builds the path and query of a route request, between `ends` if they are given, and checks that `api`
/// answers it. Returns `/info` if no route is found.
std::string example_request(const Api& api, std::optional<std::array<Coordinate, 2>> ends) {
    const Catalog& catalog = api.router().datasets()[0].catalog;
    if (!ends) ends = api.router().example_stops(0, Deadline::never());
    if (!ends) return "/info";
    const auto [from, to] = *ends;
    for (const std::string& options : {example_options(catalog), std::string{}}) {
        std::string target = fmt::format("/route/v1/{}/{:.5f},{:.5f};{:.5f},{:.5f}.geojson{}",
                                         text::percent_encoded(catalog.vehicles[0].name), from.lon(),
                                         from.lat(), to.lon(), to.lat(), options);
        Reply reply;
        api.answer({.target = target}, reply);
        if (reply.status == 200) return target;
    }
    return "/info";
}

/// A server and the datasets that it serves, from start to stop.
class Serving {
public:
    Serving(const ServeCommand& command, const Log& log, const Deadline& stop)
        : command_{command},
          log_{log},
          stop_{stop},
          sources_{sources_of(command.sources)},
          server_{fitted_to_machine(command.server, log), log} {}

    /// Loads the datasets and begins to serve. Large datasets have their checksums verified afterwards, while
    /// they serve.
    void start(std::optional<std::array<Coordinate, 2>> example_ends) {
        const Router router = load(true);
        const std::string example = example_request(Api{router}, example_ends);
        publish(router);
        announce(example);
        try {
            router.verify_checksums(stop_);
        } catch (const Error&) {
            if (std::ranges::none_of(sources_,
                                     [](const Source& source) { return source.extract_options.has_value(); }))
                throw;
            server_.serve(nullptr);
            publish(load(false));
        }
    }

    void run_until_stopped() {
        std::string last_seen = loaded_stamp_;
        while (true) {
            const bool was_asked = await_reload_signal(std::chrono::milliseconds{500});
            if (stop_.is_cancelled()) return log_.write(LogLevel::info, "stopping");
            const std::string stamp = current_stamp();
            // Reload only once the files have stayed the same for two polls in a row.
            const bool has_settled = std::exchange(last_seen, stamp) == stamp;
            if (was_asked || (stamp != loaded_stamp_ && has_settled)) reload();
        }
    }

private:
    std::string current_stamp() const {
        std::string stamp;
        for (const Source& source : sources_)
            for (const std::filesystem::path& file : source.watched_files(command_.watch))
                stamp += file_stamp(file);
        if (command_.watch)
            for (const std::filesystem::path& file : command_.router.languages) stamp += file_stamp(file);
        return stamp;
    }

    Router load(bool is_first) {
        loaded_stamp_ = current_stamp();
        Router router{sources_, command_.router, loading_by_child_processes(log_, stop_, is_first)};
        if (!is_first) router.verify_checksums(stop_);
        return router;
    }

    void publish(const Router& router) {
        router.customise_presets(stop_);
        server_.serve(std::make_shared<const ApiBackend>(Api{router}));
        for (const DatasetInfo& dataset : router.datasets()) {
            const std::string_view folder = dataset.folder.native();
            log_.write(LogLevel::info, "serving",
                       {{"dataset", folder}, {"profile", dataset.catalog.profile}, {"roads", dataset.roads}});
            for (const Gap gap : dataset.catalog.gaps)
                log_.write(LogLevel::warning, "this dataset " + describe(gap), {{"dataset", folder}});
            for (const Vehicle& vehicle : dataset.catalog.vehicles)
                if (const DatasetInfo& other = router.datasets()[router.dataset_for(vehicle.name)];
                    &other != &dataset && other.catalog.map_name == dataset.catalog.map_name)
                    log_.write(LogLevel::info, "another dataset answers for this vehicle",
                               {{"vehicle", vehicle.name},
                                {"shadowed", folder},
                                {"answers", other.folder.native()}});
        }
    }

    void reload() {
        try {
            publish(load(false));
            log_.write(LogLevel::info, "reloaded");
        } catch (const Interrupted&) {
            throw;
        } catch (const std::exception& failure) {
            server_.count_refused_reload();
            log_.write(LogLevel::error, "reload refused, so the previous datasets stay",
                       {{"cause", failure.what()}});
        }
        trim_heap();
    }

    void announce(const std::string& example) const {
        const std::string url = server_.url();
        log_.write(LogLevel::info, "listening", {{"url", url}});
        if (log_.format() == LogFormat::json)
            return log_.write(LogLevel::info, "example request", {{"url", url + example}});
        std::cout << fmt::format("Open {0}/ for the map, or try:\n  curl '{0}{1}'", url, example)
                  << std::endl;
    }

    const ServeCommand& command_;
    const Log& log_;
    const Deadline& stop_;
    std::vector<Source> sources_;
    HttpServer server_;
    std::string loaded_stamp_;
};

void serve_until_stopped(ServeCommand command, const Log& log) {
    const Deadline& stop = catch_server_signals();
    std::optional<SampleFolder> sample;
    if (SourceOptions& sources = command.sources; sources.paths.empty()) {
        sources.paths = {sample.emplace(sources.data_dir).map()};
        sources.data_dir = sample->map().parent_path();
        if (sources.metrics.empty() && sources.profiles.empty())
            sources.metrics = {"car", "heavy", "shortest"};
        log.write(LogLevel::info, "no map was named, so this is a made-up town");
    }
    command.sources.has_speed_files = !command.speeds.empty();
    if (!command.speeds.empty()) keep_heap_ends_short();
    command.router.speeds = SpeedFiles{
        command.speeds, {true, command.speeds_max_age, command.sources.data_dir / ".sidestep-speeds", log}};
    Serving serving{command, log, stop};
    serving.start(sample ? std::optional{sample_town_trip()} : std::nullopt);
    serving.run_until_stopped();
}

}  // namespace

void ServeCommand::run() const {
    const Log log{std::cerr, log_format, log_level};
    try {
        serve_until_stopped(*this, log);
    } catch (const Interrupted&) {
        log.write(LogLevel::info, "stopped while loading");
    } catch (const std::exception& failure) {
        if (log_format == LogFormat::text) throw;
        log.write(LogLevel::error, failure.what());
        throw LoggedFailure{dynamic_cast<const UsageError*>(&failure) != nullptr};
    }
}

}  // namespace sidestep
