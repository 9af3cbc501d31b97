#include "cli/arguments.hpp"

#include <cstring>

#include "base/util/strings.hpp"
#include "cli/console/cpu_limit.hpp"
#include "cli/console/values.hpp"
#include "cli/declared_arguments.hpp"
#include "cli/help.hpp"
#include "cli/osrm_flags.hpp"

namespace sidestep {
namespace {

constexpr const char* profile_help = "car, truck, bicycle, foot, or a TOML file";
constexpr const char* speeds_help = "CSV rows of from_node,to_node,km/h; 0 closes the road; it may repeat";
constexpr const char* metrics_help = "Which of the profile's metrics to prepare, such as car,heavy,shortest";
constexpr const char* calibration_help = "Real speeds, as `sidestep calibrate` learned them";
constexpr const char* shrink_help = "Take a new map that has lost a fifth of its roads or turn restrictions";
constexpr const char* zones_help = "GeoJSON polygons that give their `label` to the roads they touch";

void declare(Arguments& to, ExtractCommand& command) {
    to.add_text("MAP", "", command.options.map, "A .osm.pbf, .osm, .osm.gz or .osm.bz2 file")->required();
    to.add_text("--profile", "NAME|FILE", command.options.profile, profile_help);
    to.add_text("--zones", "FILE", command.options.zones, zones_help);
    to.add_text("-o,--output", "DATASET", command.output, "By default NAME.sidestep, in the current folder");
    to.add_flag("--locations-on-disk", command.options.locations_on_disk,
                "Keep node locations out of memory");
}

void declare(Arguments& to, ContractCommand& command) {
    to.add_dataset(command.dataset);
    to.add("--degree-limit", "N", "Leave a core once nodes average N arcs; 0 contracts all",
           [&](const std::string& text) { command.degree_limit = read_count(text, 0, 1'000'000); });
    CLI::Option* speeds = to.add_list("--speeds", "FILE", command.speeds, speeds_help);
    to.add_flag("--no-speeds", command.clears_speeds, "Clear the dataset's traffic")->excludes(speeds);
    to.add_list("--metrics", "NAMES", command.metrics, metrics_help)->delimiter(',');
    CLI::Option* calibration = to.add_text("--calibration", "FILE", command.calibration, calibration_help);
    to.add_flag("--no-calibration", command.clears_calibration, "Clear the dataset's calibration")
        ->excludes(calibration);
    to.add_text("--replaces", "DATASET", command.replaced,
                "An older dataset, whose traffic, calibration and metrics to take");
    to.add_flag("--allow-smaller-map", command.may_shrink, shrink_help);
}

void declare(Arguments& to, CalibrateCommand& command) {
    to.add_dataset(command.dataset);
    to.add_list("TRACES", "", command.traces,
                "CSV files with the columns trace, time, lon and lat, or GPX files")
        ->required();
    to.add_text("-o,--output", "FILE", command.output, "The calibration to write")->required();
    to.add_text("--vehicle", "NAME", command.vehicle, "The vehicle that drove the traces");
    to.add_choice("--date-order", command.date_order, "day-first|month-first",
                  "How to read a date such as 01/07/2027");
}

void declare_limits(Arguments& to, RequestLimits& limits, ServerOptions& server) {
    to.begin_settings("Limits");
    to.add_count("--max-waypoints", limits.waypoints, "Waypoints of a route");
    to.add_count("--max-table-cells", limits.table_cells, "Sources times destinations");
    to.add_count("--max-table-points", limits.table_points,
                 "Coordinates, sources or destinations of a table");
    to.add_count("--max-trip-stops", limits.trip_stops, "Stops of a trip");
    to.add_count("--max-trace-points", limits.trace_points, "Points of a trace to match");
    to.add_count("--max-nearest-results", limits.nearest_results, "Results of nearest");
    to.add_count("--max-area-points", limits.area_points, "Corners of the areas to avoid");
    to.add_count("--max-isochrone-minutes", limits.isochrone_minutes, "Reach of an isochrone");
    to.add_size("--max-header-size", server.max_header_size, "A request's URL and headers", 256);
    to.add_size("--max-body-size", server.max_body_size, "A request's body");
    to.add_size("--max-buffered-size", server.max_buffered_size, "All large requests and replies under way");
    to.add_count("--max-connections", server.max_connections, "Open connections", 1, 100'000'000);
    to.add_count("--max-queue", server.max_queue, "Heavy requests that wait for a worker", 0, 100'000'000);
    to.add_time("--request-timeout", server.request_timeout, "To answer a request");
    to.add_time("--client-timeout", server.client_timeout, "For a client to send or take each MiB");
    to.add_time("--idle-timeout", server.idle_timeout, "Between a connection's requests");
    to.add_time("--shutdown-timeout", server.shutdown_timeout, "For requests to finish after SIGTERM");
    to.add_time("--quick-timeout", server.quick_timeout, "Before a small request counts as heavy");
}

void declare(Arguments& to, ServeCommand& command) {
    ServerOptions& server = command.server;
    to.begin_settings("Maps");
    to.add_list("SOURCE", "", command.sources.paths, "Maps or datasets; with none, a small made-up town");
    to.add_list("--profile", "NAME|FILE", command.sources.profiles,
                profile_help + std::string{"; one or several"})
        ->delimiter(',');
    to.add_text("--zones", "FILE", command.sources.zones, zones_help);
    to.add_list("--speeds", "FILE", command.speeds, speeds_help);
    to.add("--speeds-max-age", "SECONDS", "Without a change for this long, a file's speeds lapse; 0 is never",
           [&](const std::string& text) {
               command.speeds_max_age = text == "0" ? Seconds{} : read_seconds(text);
           });
    to.add_list("--metrics", "NAMES", command.sources.metrics, metrics_help)->delimiter(',');
    to.add_text("--calibration", "FILE", command.sources.calibration, calibration_help);
    to.add_list("--language", "FILE", command.router.languages,
                "Phrases for directions in a further language");
    to.add_text("--data-dir", "FOLDER", command.sources.data_dir,
                "For prepared maps and copies of speed files; by default here");
    to.add_flag("--watch", command.watch, "Reload when a source changes, as on SIGHUP");
    to.add_flag("--allow-smaller-map", command.sources.may_shrink, shrink_help);
    to.add("--cache-size", "SIZE", "For each dataset's cached rules (default 256M or more, by its size)",
           [&](const std::string& text) { command.router.cache_bytes = read_size(text, 0); });

    to.begin_settings("HTTP");
    to.add_text("--host", "ADDRESS", server.host, "0.0.0.0 lets other machines in");
    to.add_count("--port", server.port, "0 takes any free one", 0);
    server.workers = 0;
    to.add_count("--workers", server.workers, "Heavy requests at a time; 0 is one a thread, at least 2", 0,
                 4096);
    to.add("--cors-origin", "ORIGIN",
           "Whose pages may read replies, or none; by default *, or on loopback local ones",
           [&](const std::string& text) { server.cors_origin = text == "none" ? "" : text; });
    to.add_size("--min-gzip-size", server.min_gzip_size, "Smaller replies are never compressed");
    to.add_text("--background-tiles", "URL", server.background_tiles, "Raster tiles under the map page");
    to.add_text("--background-attribution", "TEXT", server.background_attribution, "The credit for them");

    to.begin_settings("Logs");
    to.add_choice("--log-format", command.log_format, "text|json", "By default text");
    to.add_choice("--log-level", command.log_level, "info|warning|error", "By default info");
    to.add_flag("--log-requests", server.log_requests, "Log each request, without its URL");
    to.add_flag("--log-coordinates", server.log_coordinates, "Log each request, with its URL");
    declare_limits(to, command.router.limits, server);
}

/// Declares the flag for an option of the route service that has one value.
void declare_option(Arguments& to, RoutingArguments& command, std::string_view option, const char* type,
                    const char* help) {
    std::string flag = "--" + std::string{option};
    std::ranges::replace(flag, '_', '-');
    to.add(flag, type, help,
           [&command, option](const std::string& text) { command.options[std::string{option}] = {text}; });
}

void declare_rules(Arguments& to, RoutingArguments& command) {
    to.add_text("--vehicle", "NAME", command.vehicle, "One of those that `sidestep info` lists");
    to.add_list("--avoid,--exclude", "LABELS", command.options["avoid"], "Never use roads with these labels");
    to.add_list("--allow", "LABELS", command.options["allow"], "Lift labels that the vehicle avoids");
    to.add_list("--discourage", "LABELS", command.options["discourage"], "Use them only where it pays");
    to.add_list("--avoid-area", "LON,LAT,...", command.options["avoid_area"],
                "Never enter this polygon or box");
    to.add_list("--avoid-ways", "IDS", command.options["avoid_ways"], "Never use these OpenStreetMap ways");
    to.add_list("--hazmat", "KINDS", command.options["hazmat"], "Dangerous goods: true, water, or B to E");
    declare_option(to, command, "trailer", "true|false", "Pulls a trailer or is articulated");
    declare_option(to, command, "snapping", "KIND",
                   "any, or reachable to move a point that the rules cut off");
    for (const Dimension dimension : dimensions)
        declare_option(to, command, name_of(dimension), is_weight(dimension) ? "TONNES" : "METRES",
                       "In place of the vehicle's own");
    to.add_list("--speeds", "FILE", command.speeds, speeds_help);
    declare_option(to, command, "traffic", "true|false",
                   "false leaves out the dataset's traffic and --speeds");
    declare_option(to, command, "metric", "NAME", "fastest, shortest, or another that is prepared");
    declare_option(to, command, "depart_at", "TIME", "Such as 2027-03-01T08:30, in local time, or now");
}

void declare(Arguments& to, RouteCommand& command) {
    to.add_dataset(command.routing.dataset);
    to.add_list("POINTS", "LON,LAT", command.points, "Two or more, in degrees");
    to.add_text("--pairs", "FILE", command.pairs,
                "CSV rows of an origin and a destination, in place of POINTS");
    declare_rules(to, command.routing);
    declare_option(to, command.routing, "arrive_by", "TIME", "In place of --depart-at");
    to.add_text("--service-times", "SECONDS", command.service_times,
                "The time at each point, such as '0;600;0'");
}

void declare(Arguments& to, TableCommand& command) {
    to.add_dataset(command.routing.dataset);
    to.add_text("SOURCES", "", command.sources, "A CSV file with the columns lon and lat")->required();
    to.add_text("DESTINATIONS", "", command.destinations, "Another; by default the sources");
    declare_rules(to, command.routing);
}

void declare(Arguments& to, VerifyCommand& command) {
    to.add_dataset(command.dataset);
    to.add_count("--queries", command.queries, "Random requests to hold against plain Dijkstra", 0,
                 100'000'000);
    to.add_count("--seed", command.seed, "Another seed draws other requests", 0);
}

void declare(Arguments& to, InfoCommand& command) { to.add_dataset(command.dataset); }

void declare(Arguments& to, ProfileCommand& command) {
    to.add_text("NAME", "", command.name, "car, truck, bicycle or foot")->required();
}

/// Prepares the arguments for CLI11: translates OSRM's flags, reverses the words, writes "-.5" as "-0.5" so
/// that it is not taken for an option, and turns `help` into `--help`.
std::vector<std::string> words_to_parse(int count, const char* const* arguments) {
    std::vector<std::string> words{arguments + 1, arguments + count};
    if (!words.empty() && words.front() == "serve") words = with_osrm_flags_translated(words);
    std::ranges::reverse(words);
    for (std::string& word : words)
        if (word.starts_with("-.")) word.insert(1, "0");
    if (!words.empty() && words.back() == "help") words.pop_back(), words.insert(words.begin(), "--help");
    return words;
}

void expect_known_command(const CLI::App& app, const std::string& word) {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app.get_subcommands({})) names.emplace_back(command->get_name());
    if (word.starts_with('-') || std::ranges::count(names, word) > 0) return;
    if (const auto near = text::nearest_spelling(word, names))
        throw UsageError{"there is no command {}; did you mean '{}'?", text::quoted(word), *near};
    throw UsageError{"there is no command {}; the commands are {}", text::quoted(word), text::listed(names)};
}

/// Warns only of near misses, because Kubernetes, the tests and users' own scripts also set `SIDESTEP_`
/// variables.
void warn_of_unknown_variables(const CLI::App& app) {
    constexpr std::string_view prefix = "SIDESTEP_";
    std::vector<std::string> known;
    for (const CLI::App* command : app.get_subcommands({}))
        for (const CLI::Option* option : command->get_options())
            if (const std::string name = option->get_envname(); !name.empty())
                known.push_back(name.substr(prefix.size()));
    const std::vector<std::string_view> names{known.begin(), known.end()};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        std::string_view name{*entry, std::strcspn(*entry, "=")};
        if (!name.starts_with(prefix) || std::string_view{*entry}.find("=tcp://") != std::string_view::npos)
            continue;
        name.remove_prefix(prefix.size());
        if (const auto near = text::nearest_spelling(name, names); near && *near != name)
            fmt::print(stderr, "sidestep: {0}{1} is not a setting; did you mean {0}{2}?\n", prefix,
                       text::printable(name), *near);
    }
}

}  // namespace

std::optional<Invocation> parse_arguments(int count, const char* const* arguments) {
    CLI::App app{program_help.summary, "sidestep"};
    app.footer(program_help.examples)->require_subcommand(0, 1)->formatter(std::make_shared<HelpFormatter>());
    app.set_version_flag("--version", "sidestep " SIDESTEP_VERSION);
    unsigned threads = available_cpus();
    std::string leading_threads;
    app.add_option("--threads", leading_threads)->group("");

    std::optional<Invocation> invocation;
    std::vector<std::function<void()>> choosers;
    const auto offer = [&]<class Command>(const char* name, const CommandHelp& help, Command) {
        const auto command = std::make_shared<Command>();
        Arguments declared{app, name, help, threads};
        declare(declared, *command);
        choosers.emplace_back([&, command, declared] {
            if (declared.was_given()) invocation = Invocation{*command, threads};
        });
    };
    offer("serve", serve_help, ServeCommand{});
    offer("extract", extract_help, ExtractCommand{});
    offer("contract", contract_help, ContractCommand{});
    offer("calibrate", calibrate_help, CalibrateCommand{});
    offer("route", route_help, RouteCommand{});
    offer("table", table_help, TableCommand{});
    offer("verify", verify_help, VerifyCommand{});
    offer("info", info_help, InfoCommand{});
    offer("profile", profile_command_help, ProfileCommand{});

    const std::vector<std::string> words = words_to_parse(count, arguments);
    if (!words.empty()) expect_known_command(app, words.back());
    try {
        app.parse(std::vector{words});
        if (!leading_threads.empty()) threads = read_count(leading_threads, 1, 4096);
    } catch (const CLI::Success& help_or_version) {
        app.exit(help_or_version);
        return std::nullopt;
    } catch (const std::runtime_error& mistake) {
        const auto given = app.get_subcommands();
        throw UsageError{"{}. See `sidestep {}--help`", mistake.what(),
                         given.empty() ? "" : given[0]->get_name() + " "};
    }
    warn_of_unknown_variables(app);
    for (const auto& choose : choosers) choose();
    if (invocation) return invocation;
    std::cerr << app.help();
    throw UsageError{"a command is needed"};
}

}  // namespace sidestep
