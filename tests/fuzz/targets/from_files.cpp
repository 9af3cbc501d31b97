#include <cmath>

#include "base/io/csv.hpp"
#include "base/time/schedule.hpp"
#include "base/util/error.hpp"
#include "base/util/text_file.hpp"
#include "base/util/unicode.hpp"
#include "cli/batch/trace_file.hpp"
#include "contractor/contract_dataset.hpp"
#include "dataset/graph/graph_check.hpp"
#include "dataset/hierarchy/hierarchy_check.hpp"
#include "extractor/osm/osm_file.hpp"
#include "extractor/roads/zones.hpp"
#include "profiles/profile.hpp"
#include "profiles/tags/conditional.hpp"
#include "router/calibrate/calibrate.hpp"
#include "router/guidance/words/language.hpp"
#include "router/weights/calibration.hpp"
#include "router/weights/traffic/speeds.hpp"
#include "tests/fuzz/targets/targets.hpp"

namespace sidestep {
namespace {

const TemporaryFolder& scratch() {
    static const TemporaryFolder folder;
    return folder;
}

/// `Error` is the one good way to refuse an input.
void or_refuse(auto&& work) {
    try {
        work();
    } catch (const Error& refusal) {
        insist(*refusal.what() != '\0', "a refusal has a message");
    }
}

std::vector<Tag> tags_in(std::string_view text) {
    std::vector<Tag> tags;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        if (const std::size_t equals = line.find('='); equals != std::string_view::npos)
            tags.emplace_back(line.substr(0, equals), line.substr(equals + 1));
        text.remove_prefix(std::min(text.size(), line.size() + 1));
    }
    return tags;
}

bool is_time(double seconds) { return std::isfinite(seconds) && seconds >= 0; }

void check_readings(const Profile& profile, Tags tags) {
    UnreadTags unread;
    if (const auto way = profile.read_way(tags, unread)) {
        insist(is_time(way->duration.value_or(0)) && std::ranges::all_of(way->boarding_times, is_time),
               "a way's times are times");
        for (const TimedEdgeAttributes& passage : way->passages)
            for (std::size_t metric = 0; metric < profile.catalog().time_metric_count(); ++metric) {
                const Speed speed = passage.speeds.under(metric, profile.catalog());
                insist(!passage.is_open || (std::isnormal(speed.kmh) && speed.kmh > 0 &&
                                            std::isfinite(speed.weight_factor) && speed.weight_factor > 0),
                       "an open way has a speed and a weight");
            }
    }
    if (const auto node = profile.read_node(tags, unread))
        for (const Delays& delays : node->delays)
            insist(std::ranges::all_of(delays, is_time), "a node's delays are times");
    profile.read_restriction(tags, unread);
}

/// A copy of `dataset` in `folder`, contracted only so far that no section of the hierarchy is empty.
Dataset with_a_core(const Dataset& dataset, const std::filesystem::path& folder) {
    std::filesystem::copy(dataset.folder() / "graph", folder);
    const ContractionReport report =
        contract_dataset(DatasetWriter{folder}, Dataset::open_extracted(folder), {2}).front();
    insist(0 < report.core_nodes && report.core_nodes < dataset.graph().nodes.size(),
           "there are nodes in and below the core");
    return Dataset::open(folder);
}

}  // namespace

void fuzz_tags(std::string_view input) {
    static const std::array profiles{Profile::load("car"), Profile::load("truck"), Profile::load("bicycle"),
                                     Profile::load("foot")};
    for (const Profile& profile : profiles) check_readings(profile, tags_in(input));
}

void fuzz_profile(std::string_view input) {
    or_refuse([&] {
        const Profile profile = Profile::load(scratch().write("profile.toml", input));
        check_readings(profile, tags_in("highway=residential\nsurface=gravel\nmaxspeed=50\nbarrier=gate"));
        check_readings(profile, tags_in("route=ferry\naccess=yes\nduration=00:30\nhighway=traffic_signals"));
        const TurnPenalty left = profile.turn_penalty({.angle = -90, .road_count = 4});
        insist(is_time(left.duration) && is_time(left.weight), "a turn's penalty is a time");
    });
}

void fuzz_speeds(std::string_view input) {
    const Dataset& dataset = fuzzed_map().dataset;
    std::optional<AppliedSpeeds> speeds;
    or_refuse([&] {
        speeds =
            apply_speeds(std::array{SpeedFile::parse(decoded_text(input, "input"), "speeds.csv")}, dataset);
    });
    if (speeds) check_invariants(speeds->weights[0].applied_to(dataset.graph()), dataset.catalog());
}

void fuzz_conditions(std::string_view input) {
    for (std::string_view rest = input; const auto clause = take_clause(rest);) {
        const Condition condition = parse_condition(clause->condition);
        if (condition.schedule.empty()) continue;
        const auto schedule = Schedule::parse(condition.schedule);
        insist(schedule.has_value(), "a schedule that a dataset stores can be read again");
        for (std::chrono::hours hour{500'000}; schedule && hour.count() < 509'000;
             hour += std::chrono::hours{331})
            for (const double latitude : {48.0, 89.0})
                insist(schedule->holds_at({LocalTime{hour}, "DE", Coordinate::from_degrees(9, latitude)}) <=
                           Truth::yes,
                       "a schedule has an answer at any time");
    }
}

void fuzz_traces(std::string_view input) {
    or_refuse([&] {
        std::vector<Trace> traces = parse_traces(decoded_text(input, "input"), "traces", Progress::silent());
        const std::string learned = calibrate(fuzzed_map().dataset, 0, std::move(traces)).text;
        try {
            Calibration::parse(learned, "calibration.toml");
        } catch (const Error& refusal) {
            insist(false, std::string{"what is learned can be read: "} + refusal.what());
        }
    });
}

void fuzz_calibration(std::string_view input) {
    const Dataset& dataset = fuzzed_map().dataset;
    std::vector<MetricWeights> weights;
    or_refuse([&] {
        weights = Calibration::parse(decoded_text(input, "input"), "calibration.toml").weights_for(dataset);
    });
    if (!weights.empty()) check_invariants(weights[0].applied_to(dataset.graph()), dataset.catalog());
}

void fuzz_language(std::string_view input) {
    or_refuse([&] {
        const Language language = Language::parse(decoded_text(input, "input"), "language.toml");
        for (const auto& phrase : language.phrases) capitalised(language.say(phrase.first, {{"road", "{x"}}));
    });
    or_refuse([&] {
        check_phrase(input, std::array<std::string_view, 2>{"road", "exit"});
        insist(fill_phrase(input, {{"road", "x"}}).find_first_of("[]{}") == std::string::npos,
               "no markup is left");
    });
}

void fuzz_zones(std::string_view input) {
    static const Profile car = Profile::load("car");
    or_refuse([&] {
        Profile profile = car;
        const std::array line{fuzzed_map()['a'], fuzzed_map()['m']};
        for (const Zone& zone : read_zones(scratch().write("zones.geojson", input), profile)) {
            insist(zone.region.touches(line) || !zone.region.contains(line[0]), "what is inside touches");
            for (const auto [from, to] : zone.region.parts_inside(line[0], line[1]))
                insist(0 <= from && from <= to && to <= 1, "a part lies within its segment");
        }
    });
}

void fuzz_csv(std::string_view input) {
    const std::string text = decoded_text(input, "input");
    CsvReader reader{text};
    while (const auto row = reader.next())
        for (const std::string& cell : row->cells) {
            std::string written = "sep=,\na,";
            append_csv_cell(written, cell);
            const std::string again{CsvReader{written}.next().value().at(1)};
            insist(again == cell || again == '\'' + cell, "a cell is read as it was written");
            insist(again.find_first_of("=@") != 0, "no cell is written as a formula");
        }
}

void fuzz_osm(std::string_view input) {
    struct Objects : OsmBatch {
        void add_way(OsmId /*id*/, std::span<const OsmId> nodes, Tags /*tags*/) override {
            insist(!nodes.empty(), "a way has nodes");
        }
        void commit() override {}
    };
    // PBF is osmium's to read.
    if (input.find("OSMHeader") != std::string_view::npos) return;
    or_refuse([&] {
        OsmFile file{scratch().write("map.osm", input)};
        file.read_ways_and_relations([] { return std::make_unique<Objects>(); }, Progress::silent());
        file.read_nodes([] { return std::make_unique<Objects>(); }, Progress::silent());
    });
}

void fuzz_dataset(std::string_view input) {
    static const TemporaryFolder folder;
    static const Dataset whole = with_a_core(fuzzed_map().dataset, folder.path());
    static const std::array originals{contents_of(whole.folder() / "graph"),
                                      contents_of(whole.folder() / "hierarchy")};
    std::array files = originals;
    for (; input.size() >= 4; input.remove_prefix(4)) {
        const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(input[at]); };
        std::string& file = files[byte(0) % 2];
        const std::size_t place = byte(1) * 256 + byte(2);
        if (place >= file.size()) continue;
        if (byte(0) >= 254)
            file.resize(place);
        else
            file[place] = input[3];
    }
    scratch().write("graph", files[0]);
    scratch().write("hierarchy", files[1]);

    or_refuse([&] {
        const Dataset harmed = Dataset::open(scratch().path());
        // These come before the checksums, which would otherwise shield them from every change.
        check_invariants(harmed.graph(), harmed.catalog());
        check_invariants(harmed.hierarchy(), harmed.graph().nodes.size());
        harmed.verify_checksums();
        const auto compare = [](const char* name, auto found, auto written) {
            if constexpr (std::is_same_v<decltype(found), std::span<const Labels>>)
                insist(std::ranges::equal(found, written), name);
            else if constexpr (requires { found.bytes(); })
                insist(std::ranges::equal(found.bytes(), written.bytes()), name);
            else
                insist(std::ranges::equal(std::as_bytes(found), std::as_bytes(written)), name);
        };
        Graph::each(compare, harmed.graph(), whole.graph());
        Hierarchy::each(compare, harmed.hierarchy(), whole.hierarchy());
    });
}

}  // namespace sidestep
